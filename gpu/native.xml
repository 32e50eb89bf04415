<?xml version="1.0" encoding="UTF-8"?>
<!-- The steps of pom.xml that need native tools. Each is left out where its tools are missing. -->
<project xmlns:if="ant:if" xmlns:unless="ant:unless">
  <property environment="env"/>
  <property name="search" value="${env.PATH}${path.separator}${env.Path}"/>
  <property name="ptx" location="${project.build.outputDirectory}/${cuda.package}/kernels.ptx"/>

  <condition property="has.nvcc">
    <or>
      <available file="${nvcc}" type="file"/>
      <available file="${nvcc}" filepath="${search}" type="file"/>
      <available file="${nvcc}.exe" filepath="${search}" type="file"/>
    </or>
  </condition>

  <target name="ptx">
    <uptodate property="ptx.current" targetfile="${ptx}">
      <srcfiles dir="${cuda.sources}"/>
    </uptodate>
    <sequential unless:set="ptx.current">
      <delete file="${ptx}"/>
      <!-- Ptx.java passes the same options when it compiles at first use. -->
      <exec executable="${nvcc}" failonerror="true" if:set="has.nvcc">
        <arg line="--ptx -arch=compute_75 -std=c++17 -o"/>
        <arg file="${ptx}"/>
        <arg file="${cuda.sources}/kernels.cu"/>
      </exec>
      <echo unless:set="has.nvcc">No nvcc: the kernels will be compiled at first use.</echo>
    </sequential>
  </target>

  <target name="stand-in">
    <condition property="has.tools">
      <and>
        <isset property="has.nvcc"/>
        <os name="linux" arch="amd64"/>
        <available file="g++" filepath="${search}" type="file"/>
        <available file="make" filepath="${search}" type="file"/>
      </and>
    </condition>
    <exec executable="make" dir="src/test/stand-in" failonerror="true" if:set="has.tools">
      <arg line="--silent --jobs=2"/>
      <arg value="NVCC=${nvcc}"/>
    </exec>
  </target>
</project>
