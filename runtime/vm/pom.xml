<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.coda</groupId>
    <artifactId>coda</artifactId>
    <version>0.1.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>

  <artifactId>vm</artifactId>
  <description>Links, verifies and runs apps. The API that Java programs embed.</description>

  <dependencies>
    <dependency>
      <groupId>dev.coda</groupId>
      <artifactId>analysis</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.ow2.asm</groupId>
      <artifactId>asm</artifactId>
      <version>9.11.1</version>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <configuration>
          <!-- The module vm-properties runs these. -->
          <excludes>
            <exclude>**/*Properties.java</exclude>
            <exclude>**/*$*</exclude>
          </excludes>
          <forkCount>1</forkCount>
          <!-- Each sweep of constants visits the apps that are not yet collected, so collect often. -->
          <argLine>${test.jvmFlags} -Xmn32m</argLine>
          <systemPropertyVariables>
            <!-- Collects diagrams at every chance, so that the properties notice one that is not kept. -->
            <coda.tidyFrom>0</coda.tidyFrom>
            <!-- Likewise for the ids of constants. -->
            <coda.sweepFrom>0</coda.sweepFrom>
          </systemPropertyVariables>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
