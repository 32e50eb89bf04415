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

  <artifactId>fenchel-simd</artifactId>
  <name>Fenchel SIMD</name>
  <description>The threaded back end on the Vector API.</description>

  <properties>
    <module.name>org.fenchel.simd</module.name>
    <internal.module>false</internal.module>
    <javadoc.hidden/>
    <javadoc.options>--add-modules=jdk.incubator.vector</javadoc.options>
    <!-- With a release set, javac hides the internal supertypes of the incubating module. -->
    <maven.compiler.release/>
    <maven.compiler.source>17</maven.compiler.source>
    <maven.compiler.target>17</maven.compiler.target>
    <twins>${project.build.directory}/generated-sources/twins</twins>
    <test.jvm>--add-modules=jdk.incubator.vector</test.jvm>
    <!-- The loops must compile well under the JVM's defaults, which a library's users have. -->
    <test.jit/>
    <!-- javac always warns about an incubating module, and that warning cannot be turned off. -->
    <lint.strict>false</lint.strict>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.fenchel</groupId>
      <artifactId>fenchel-core</artifactId>
    </dependency>
    <dependency>
      <groupId>org.fenchel</groupId>
      <artifactId>fenchel-core</artifactId>
      <type>test-jar</type>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <!-- Each *F32.java gets an F64 twin. What is `double` already, such as a sum, stays so. -->
        <artifactId>maven-antrun-plugin</artifactId>
        <version>3.2.0</version>
        <executions>
          <execution>
            <phase>generate-sources</phase>
            <goals>
              <goal>run</goal>
            </goals>
            <configuration>
              <target>
                <delete dir="${twins}"/>
                <copy todir="${twins}" encoding="UTF-8" preservelastmodified="true">
                  <fileset dir="${project.build.sourceDirectory}" includes="**/*F32.java"/>
                  <globmapper from="*F32.java" to="*F64.java"/>
                  <filterchain>
                    <tokenfilter>
                      <filetokenizer/>
                      <replaceregex flags="g" pattern="\s*\.convertShape\(F2D, \w+, 0\)" replace=""/>
                      <replaceregex flags="g" pattern="import static [\w.]+\.F2D;" replace=""/>
                      <replacestring from="floatToRawIntBits" to="doubleToRawLongBits"/>
                      <replacestring from="intBitsToFloat" to="longBitsToDouble"/>
                      <replacestring from="reinterpretAsInts" to="reinterpretAsLongs"/>
                      <replacestring from="IntVector" to="LongVector"/>
                      <replacestring from="float" to="double"/>
                      <replacestring from="Float" to="Double"/>
                      <replacestring from="F32" to="F64"/>
                    </tokenfilter>
                  </filterchain>
                </copy>
              </target>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <groupId>org.codehaus.mojo</groupId>
        <artifactId>build-helper-maven-plugin</artifactId>
        <version>3.6.2</version>
        <executions>
          <execution>
            <goals>
              <goal>add-source</goal>
            </goals>
            <configuration>
              <sources>
                <source>${twins}</source>
              </sources>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <configuration>
          <compilerArgs combine.children="append">
            <arg>--add-modules=jdk.incubator.vector</arg>
          </compilerArgs>
        </configuration>
      </plugin>
      <plugin>
        <!-- The suite runs at the machine's own width, and again at each narrower one. -->
        <artifactId>maven-surefire-plugin</artifactId>
        <executions>
          <execution>
            <id>256-bits</id>
            <goals>
              <goal>test</goal>
            </goals>
            <configuration>
              <argLine>${test.common} ${test.jvm} -XX:MaxVectorSize=32 -Djunit.jupiter.extensions.autodetection.enabled=true</argLine>
              <reportNameSuffix>256</reportNameSuffix>
              <excludedGroups>native-width</excludedGroups>
            </configuration>
          </execution>
          <execution>
            <id>128-bits</id>
            <goals>
              <goal>test</goal>
            </goals>
            <configuration>
              <argLine>${test.common} ${test.jvm} -XX:MaxVectorSize=16</argLine>
              <reportNameSuffix>128</reportNameSuffix>
              <excludedGroups>native-width</excludedGroups>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
