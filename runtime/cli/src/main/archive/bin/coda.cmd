@echo off
rem Runs Coda from wherever its archive was unpacked.
setlocal
set "CODA_JAVA=java"
if defined JAVA_HOME set "CODA_JAVA=%JAVA_HOME%\bin\java"
"%CODA_JAVA%" -XX:+UseSerialGC -XX:MaxInlineLevel=30 -XX:-UsePerfData %CODA_JAVA_OPTS% -jar "%~dp0..\coda.jar" %*
exit /b %ERRORLEVEL%
