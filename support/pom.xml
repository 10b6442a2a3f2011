<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.coda</groupId>
    <artifactId>coda</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>support</artifactId>
  <description>Source text, diagnostics and the utilities that every other module uses.</description>
</project>
