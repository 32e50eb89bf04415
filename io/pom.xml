<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0"
         xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.fenchel</groupId>
    <artifactId>fenchel</artifactId>
    <version>0.1.0-SNAPSHOT</version>
  </parent>

  <artifactId>fenchel-io</artifactId>
  <name>Fenchel input and output</name>
  <description>Readers and writers of images, arrays, tables, MPS files, and LIBSVM data and models.</description>

  <properties>
    <module.name>org.fenchel.io</module.name>
    <internal.module>false</internal.module>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.fenchel</groupId>
      <artifactId>fenchel-core</artifactId>
    </dependency>
    <dependency>
      <groupId>com.fasterxml.jackson.core</groupId>
      <artifactId>jackson-core</artifactId>
      <version>${jackson.version}</version>
    </dependency>
    <dependency>
      <groupId>com.twelvemonkeys.imageio</groupId>
      <artifactId>imageio-tiff</artifactId>
      <version>3.15.0</version>
    </dependency>
    <dependency>
      <groupId>de.siegmar</groupId>
      <artifactId>fastcsv</artifactId>
      <version>4.1.0</version>
    </dependency>
    <dependency>
      <groupId>org.dhatim</groupId>
      <artifactId>fastexcel-reader</artifactId>
      <version>0.19.0</version>
    </dependency>
    <dependency>
      <!-- What fastexcel unpacks with, so that a workbook is measured as it will be read. -->
      <groupId>org.apache.commons</groupId>
      <artifactId>commons-compress</artifactId>
      <version>1.27.1</version>
    </dependency>
    <dependency>
      <groupId>org.dhatim</groupId>
      <artifactId>fastexcel</artifactId>
      <version>0.19.0</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.fenchel</groupId>
      <artifactId>fenchel-core</artifactId>
      <type>test-jar</type>
    </dependency>
  </dependencies>

  <profiles>
    <!-- With -Psimd-tests, the tests that solve public programs do so on the SIMD back end. -->
    <profile>
      <id>simd-tests</id>
      <properties>
        <test.jvm>--add-modules=jdk.incubator.vector</test.jvm>
      </properties>
      <dependencies>
        <dependency>
          <groupId>org.fenchel</groupId>
          <artifactId>fenchel-simd</artifactId>
          <scope>test</scope>
        </dependency>
      </dependencies>
    </profile>
  </profiles>
</project>
