<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.coda</groupId>
    <artifactId>coda</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>apps</artifactId>
  <description>The example apps and the manual's examples, run as tests.</description>

  <dependencies>
    <dependency>
      <groupId>dev.coda</groupId>
      <artifactId>cli</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>dev.coda</groupId>
      <artifactId>cli</artifactId>
      <version>${project.version}</version>
      <type>test-jar</type>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
