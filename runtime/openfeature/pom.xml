<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.coda</groupId>
    <artifactId>coda</artifactId>
    <version>0.1.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>

  <artifactId>openfeature</artifactId>
  <description>An OpenFeature provider whose flags are the functions of an app.</description>

  <dependencies>
    <dependency>
      <groupId>dev.coda</groupId>
      <artifactId>vm</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>dev.openfeature</groupId>
      <artifactId>sdk</artifactId>
      <version>1.22.0</version>
    </dependency>
  </dependencies>
</project>
