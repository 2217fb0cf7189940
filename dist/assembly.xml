<?xml version="1.0" encoding="UTF-8"?>
<assembly xmlns="http://maven.apache.org/ASSEMBLY/2.2.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
          xsi:schemaLocation="http://maven.apache.org/ASSEMBLY/2.2.0 https://maven.apache.org/xsd/assembly-2.2.0.xsd">
  <id>bin</id>
  <formats>
    <format>tar.gz</format>
  </formats>

  <fileSets>
    <fileSet>
      <directory>..</directory>
      <outputDirectory>.</outputDirectory>
      <includes>
        <include>README.md</include>
        <include>LICENSE</include>
        <include>NOTICE</include>
        <include>bin/primecube</include>
        <include>bin/launch.bash</include>
        <include>bin/archive.bash</include>
        <include>bin/java.options</include>
        <include>cluster-conf/**</include>
        <include>data/**</include>
        <include>docs/**</include>
      </includes>
    </fileSet>
    <fileSet>
      <directory>target/spark-${spark.version}</directory>
      <outputDirectory>lib/spark</outputDirectory>
    </fileSet>
  </fileSets>

  <files>
    <file>
      <source>../jobs/target/primecube.jar</source>
      <outputDirectory>lib</outputDirectory>
    </file>
    <file>
      <source>target/THIRD-PARTY.txt</source>
      <outputDirectory>lib/spark</outputDirectory>
    </file>
    <file>
      <source>NOTICE</source>
      <outputDirectory>lib/spark</outputDirectory>
    </file>
  </files>
</assembly>
