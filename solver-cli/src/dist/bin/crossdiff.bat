@echo off
rem Starts crossdiff with the flags in lib\jvm.options, then those in CROSSDIFF_JAVA_OPTS.
setlocal
set "CROSSDIFF_JAVA=java"
if defined JAVA_HOME set "CROSSDIFF_JAVA=%JAVA_HOME%\bin\java"
"%CROSSDIFF_JAVA%" "@%~dp0..\lib\jvm.options" %CROSSDIFF_JAVA_OPTS% -jar "%~dp0..\lib\crossdiff.jar" %*
rem Status 1 means that compare is over its tolerance, but the JVM also gives it when it cannot start.
if %ERRORLEVEL% equ 1 if not "%~1"=="compare" exit /b 3
exit /b %ERRORLEVEL%
