<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.coda</groupId>
    <artifactId>coda</artifactId>
    <version>0.1.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>

  <artifactId>vm-properties</artifactId>
  <packaging>pom</packaging>
  <description>
    Runs the properties whose sources are in vm. They take minutes, and the modules that import vm
    would wait for them there. Here they run on one core while the build goes on with the other.
  </description>

  <dependencies>
    <dependency>
      <groupId>dev.coda</groupId>
      <artifactId>vm</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <executions>
          <execution>
            <goals>
              <goal>test</goal>
            </goals>
          </execution>
        </executions>
        <configuration>
          <workingDirectory>${project.basedir}/../vm</workingDirectory>
          <testClassesDirectory>${project.basedir}/../vm/${build.folder}/test-classes</testClassesDirectory>
          <includes combine.self="override">
            <include>**/*Properties.java</include>
          </includes>
          <failIfNoTests>true</failIfNoTests>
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

  <profiles>
    <!-- A class that is named with -Dtest runs in vm, and must not run twice. -->
    <profile>
      <id>named-tests</id>
      <activation>
        <property>
          <name>test</name>
        </property>
      </activation>
      <properties>
        <skipTests>true</skipTests>
      </properties>
    </profile>
  </profiles>
</project>
