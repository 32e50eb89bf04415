<?xml version="1.0" encoding="UTF-8"?>
<!-- Plugins come from the repository of the build that runs the test, and nothing from the network. -->
<settings>
  <mirrors>
    <mirror>
      <id>outer</id>
      <mirrorOf>*</mirrorOf>
      <url>${env.OUTER_REPOSITORY}</url>
    </mirror>
  </mirrors>
</settings>
