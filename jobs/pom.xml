<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.primecube</groupId>
    <artifactId>primecube-parent</artifactId>
    <version>0.1.0-SNAPSHOT</version>
  </parent>

  <artifactId>primecube-jobs</artifactId>
  <description>The command line, and the jar for spark-submit</description>

  <dependencies>
    <dependency>
      <groupId>org.primecube</groupId>
      <artifactId>primecube-core</artifactId>
    </dependency>
    <dependency>
      <groupId>info.picocli</groupId>
      <artifactId>picocli</artifactId>
      <version>4.7.7</version>
    </dependency>
    <dependency>
      <groupId>org.jline</groupId>
      <artifactId>jline-reader</artifactId>
      <version>4.6.0</version>
      <exclusions>
        <!-- The terminal is driven through stty. -->
        <exclusion>
          <groupId>org.jline</groupId>
          <artifactId>jline-native</artifactId>
        </exclusion>
      </exclusions>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <!-- Spark's jars, for bin/primecube. -->
      <plugin>
        <artifactId>maven-dependency-plugin</artifactId>
        <executions>
          <execution>
            <phase>prepare-package</phase>
            <goals>
              <goal>build-classpath</goal>
            </goals>
            <configuration>
              <!-- Not `provided`, which lacks what both Spark and the jar use. -->
              <includeScope>compile</includeScope>
              <excludeGroupIds>org.primecube,info.picocli,org.jline,org.snakeyaml,org.dhatim,com.github.rzymek,org.codehaus.woodstox,org.webjars</excludeGroupIds>
              <excludeArtifactIds>aalto-xml</excludeArtifactIds>
              <outputFile>${project.build.directory}/classpath</outputFile>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-shade-plugin</artifactId>
        <executions>
          <execution>
            <phase>package</phase>
            <goals>
              <goal>shade</goal>
            </goals>
            <configuration>
              <outputFile>${project.build.directory}/primecube.jar</outputFile>
              <createDependencyReducedPom>false</createDependencyReducedPom>
              <artifactSet>
                <excludes>
                  <exclude>org.jspecify:*</exclude>
                  <!-- Every Spark has these. -->
                  <exclude>org.apache.commons:*</exclude>
                  <exclude>commons-*:*</exclude>
                </excludes>
              </artifactSet>
              <!-- A cluster may have other versions of these on its class path. -->
              <relocations>
                <relocation>
                  <pattern>picocli.</pattern>
                  <shadedPattern>org.primecube.shaded.picocli.</shadedPattern>
                </relocation>
                <relocation>
                  <pattern>org.snakeyaml.</pattern>
                  <shadedPattern>org.primecube.shaded.snakeyaml.</shadedPattern>
                </relocation>
                <relocation>
                  <pattern>org.jline.</pattern>
                  <shadedPattern>org.primecube.shaded.jline.</shadedPattern>
                </relocation>
                <relocation>
                  <pattern>org.dhatim.fastexcel.</pattern>
                  <shadedPattern>org.primecube.shaded.fastexcel.</shadedPattern>
                </relocation>
                <relocation>
                  <pattern>com.github.rzymek.opczip.</pattern>
                  <shadedPattern>org.primecube.shaded.opczip.</shadedPattern>
                </relocation>
                <relocation>
                  <pattern>com.fasterxml.aalto.</pattern>
                  <shadedPattern>org.primecube.shaded.aalto.</shadedPattern>
                </relocation>
                <relocation>
                  <pattern>org.codehaus.stax2.</pattern>
                  <shadedPattern>org.primecube.shaded.stax2.</shadedPattern>
                </relocation>
              </relocations>
              <filters>
                <filter>
                  <artifact>*:*</artifact>
                  <excludes>
                    <exclude>META-INF/MANIFEST.MF</exclude>
                    <exclude>META-INF/versions/**</exclude>
                    <exclude>module-info.class</exclude>
                    <!-- They would make the bundled XML parser that of the whole JVM. -->
                    <exclude>META-INF/services/javax.xml.*</exclude>
                    <!-- The project's own LICENSE and NOTICE cover these. -->
                    <exclude>META-INF/LICENSE*</exclude>
                    <exclude>META-INF/NOTICE*</exclude>
                  </excludes>
                </filter>
                <!-- These name JLine's classes as they were before relocation. -->
                <filter>
                  <artifact>org.jline:*</artifact>
                  <excludes>
                    <exclude>META-INF/jline/**</exclude>
                    <exclude>META-INF/native-image/**</exclude>
                    <exclude>META-INF/services/**</exclude>
                  </excludes>
                </filter>
                <filter>
                  <artifact>org.webjars.npm:echarts</artifact>
                  <includes>
                    <include>**/dist/echarts.common.min.js</include>
                    <include>META-INF/resources/webjars/echarts/*/LICENSE</include>
                    <include>META-INF/resources/webjars/echarts/*/NOTICE</include>
                    <include>**/licenses/*</include>
                  </includes>
                </filter>
              </filters>
              <transformers>
                <transformer implementation="org.apache.maven.plugins.shade.resource.ManifestResourceTransformer">
                  <mainClass>org.primecube.cli.Main</mainClass>
                  <manifestEntries>
                    <Implementation-Version>${project.version}</Implementation-Version>
                  </manifestEntries>
                </transformer>
                <transformer implementation="org.apache.maven.plugins.shade.resource.IncludeResourceTransformer">
                  <resource>META-INF/LICENSE</resource>
                  <file>${project.parent.basedir}/LICENSE</file>
                </transformer>
                <transformer implementation="org.apache.maven.plugins.shade.resource.IncludeResourceTransformer">
                  <resource>META-INF/NOTICE</resource>
                  <file>${project.parent.basedir}/NOTICE</file>
                </transformer>
              </transformers>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
