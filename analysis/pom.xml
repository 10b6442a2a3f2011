<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.coda</groupId>
    <artifactId>coda</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>analysis</artifactId>
  <description>The verifier: from a history expression and a host to a verdict and an evolution graph.</description>

  <dependencies>
    <dependency>
      <groupId>dev.coda</groupId>
      <artifactId>lang</artifactId>
      <version>${project.version}</version>
    </dependency>
    <!-- Only drawing needs these, so a program that embeds the VM does not get them. -->
    <dependency>
      <groupId>com.fasterxml.jackson.core</groupId>
      <artifactId>jackson-core</artifactId>
      <optional>true</optional>
    </dependency>
    <dependency>
      <groupId>org.eclipse.elk</groupId>
      <artifactId>org.eclipse.elk.alg.layered</artifactId>
      <optional>true</optional>
    </dependency>
    <dependency>
      <groupId>org.eclipse.xtext</groupId>
      <artifactId>org.eclipse.xtext.xbase.lib</artifactId>
      <optional>true</optional>
    </dependency>
    <dependency>
      <groupId>org.logicng</groupId>
      <artifactId>logicng</artifactId>
      <version>2.6.0</version>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <configuration>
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
