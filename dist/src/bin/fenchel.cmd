@echo off
rem Runs Fenchel from wherever the distribution was unpacked.
setlocal
set "JAVA=java.exe"
if defined JAVA_HOME set "JAVA=%JAVA_HOME%\bin\java.exe"

rem No Java before 17 knows this option.
"%JAVA%" --enable-native-access=ALL-UNNAMED -version >nul 2>&1
if errorlevel 1 (
  echo fenchel: no Java 17 or later found. Install a JDK, or point JAVA_HOME to one. 1>&2
  exit /b 1
)

"%JAVA%" "@%~dp0..\lib\jvm.options" %JAVA_OPTS% -jar "%~dp0..\fenchel-cli.jar" %*
exit /b %ERRORLEVEL%
