<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.coda</groupId>
    <artifactId>coda</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>lang</artifactId>
  <description>The compiler: from Coda source to a context, code and a history expression.</description>

  <dependencies>
    <dependency>
      <groupId>dev.coda</groupId>
      <artifactId>context</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>
</project>
