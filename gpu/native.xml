<?xml version="1.0" encoding="UTF-8"?>
<!-- The steps of pom.xml that need native tools. Each is left out where its tools are missing. -->
<project xmlns:if="ant:if">
  <property environment="env"/>
  <property name="work" location="${project.build.directory}/cuda"/>

  <target name="kernels">
    <java classname="org.fenchel.gpu.internal.driver.Nvcc" classpath="${project.build.outputDirectory}"
          fork="true" failonerror="true">
      <arg file="${project.build.outputDirectory}/${cuda.package}"/>
      <arg file="${work}"/>
      <arg value="${nvcc}"/>
    </java>
  </target>

  <target name="stand-in">
    <condition property="has.tools">
      <and>
        <available file="${work}/compiler"/>
        <os name="linux" arch="amd64"/>
        <available file="g++" filepath="${env.PATH}" type="file"/>
        <available file="make" filepath="${env.PATH}" type="file"/>
      </and>
    </condition>
    <exec executable="make" dir="src/test/stand-in" failonerror="true" if:set="has.tools">
      <arg line="--silent --jobs=2"/>
    </exec>
  </target>
</project>
