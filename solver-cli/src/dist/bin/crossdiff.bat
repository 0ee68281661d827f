@echo off
rem Starts crossdiff with the flags in lib\jvm.options, then those in CROSSDIFF_JAVA_OPTS.
setlocal
set "CROSSDIFF_JAVA=java"
if defined JAVA_HOME set "CROSSDIFF_JAVA=%JAVA_HOME%\bin\java"
"%CROSSDIFF_JAVA%" "@%~dp0..\lib\jvm.options" %CROSSDIFF_JAVA_OPTS% -jar "%~dp0..\lib\crossdiff.jar" %*
exit /b %ERRORLEVEL%
