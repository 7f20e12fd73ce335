@echo off
rem Runs the modsys command. Its jar is beside this file in the zip. In a checkout, the jar is built
rem first if it is missing or stale.
rem JAVA_HOME chooses the JDK, and MODSYS_JAVA_OPTS holds options for the JVM.
rem MODSYS_CLASSPATH adds jars and folders, such as a driver of your own.
setlocal DisableDelayedExpansion
set "MODSYS_ROOT=%~dp0"
if exist "%MODSYS_ROOT%modsys-cli\pom.xml" goto found
if exist "%MODSYS_ROOT%modsys.jar" goto found

rem This may be a symbolic link, whose target dir shows in brackets.
pushd "%~dp0"
for /f "tokens=2 delims=[]" %%t in ('dir /a:l "%~nx0" 2^>nul') do set "MODSYS_ROOT=%%~dpt"
popd
if not exist "%MODSYS_ROOT%modsys-cli\pom.xml" if not exist "%MODSYS_ROOT%modsys.jar" goto no_checkout

:found
set "MODSYS_TARGET=%MODSYS_ROOT%modsys-cli\target"
set "MODSYS_JAR=%MODSYS_TARGET%\modsys.jar"
set "MODSYS_JAVA=java"
if not defined JAVA_HOME goto java_on_path
set "MODSYS_JAVA=%JAVA_HOME:"=%\bin\java.exe"
if not exist "%MODSYS_JAVA%" goto no_java
goto check

:java_on_path
for %%p in (java.exe) do if "%%~$PATH:p"=="" goto no_java

:check
if exist "%MODSYS_ROOT%modsys-cli\pom.xml" goto checkout
set "MODSYS_JAR=%MODSYS_ROOT%modsys.jar"
goto run

:checkout
call :fresh
if not errorlevel 1 goto run
set "MODSYS_MAVEN="
for %%p in (mvn.cmd mvn.exe) do if not "%%~$PATH:p"=="" set "MODSYS_MAVEN=found"
if not defined MODSYS_MAVEN goto no_maven
set "MODSYS_PROBE=%MODSYS_TARGET%\probe%RANDOM%"
mkdir "%MODSYS_PROBE%" >nul 2>nul
if not exist "%MODSYS_PROBE%" goto no_writing
rmdir "%MODSYS_PROBE%"
set MODSYS_WAITS=0

rem Only one process can hold the lock file open. The others get no result, and try again.
:lock
set "MODSYS_BUILT="
(call :build 9>"%MODSYS_TARGET%\modsys.lock") 8>&2 2>nul
if "%MODSYS_BUILT%"=="yes" goto run
if "%MODSYS_BUILT%"=="no" goto no_build
if %MODSYS_WAITS%==0 echo Waiting for another modsys to finish building. 1>&2
if %MODSYS_WAITS%==900 goto no_lock
set /a MODSYS_WAITS+=1
ping -n 2 127.0.0.1 >nul
goto lock

:run
set "MODSYS_PATH=%MODSYS_JAR%"
if defined MODSYS_CLASSPATH set "MODSYS_PATH=%MODSYS_JAR%;%MODSYS_CLASSPATH%"
"%MODSYS_JAVA%" %MODSYS_JAVA_OPTS% --enable-native-access=ALL-UNNAMED -cp "%MODSYS_PATH%" io.github.modsys.cli.Main %*
exit /b %ERRORLEVEL%

:build
set "MODSYS_BUILT=yes"
call :fresh
if not errorlevel 1 exit /b 0
set "MODSYS_BUILT=no"
echo Building modsys. The first time, Maven downloads what it needs. 1>&8
pushd "%MODSYS_ROOT%"
call mvn -B -q -Dquick -Dmaven.test.skip=true -Dbundle.name=modsys.tmp -pl modsys-cli -am package <nul 1>&8 2>&8
if not errorlevel 1 move /y "%MODSYS_TARGET%\modsys.tmp" "%MODSYS_JAR%" >nul 2>&8
if not errorlevel 1 set "MODSYS_BUILT=yes"
popd
exit /b 0

rem Succeeds if the jar is newer than every pom and source file.
:fresh
if not exist "%MODSYS_JAR%" exit /b 1
"%MODSYS_JAVA%" -cp "%MODSYS_JAR%" io.github.modsys.cli.FreshJar "%MODSYS_ROOT%." >nul 2>nul
exit /b %ERRORLEVEL%

:no_checkout
echo modsys.cmd is not in its checkout, nor beside modsys.jar. Put its whole folder on the PATH, or link to the file with mklink. 1>&2
exit /b 1

:no_java
echo Java was not found. Install a JDK 17 or later, or point JAVA_HOME at one. 1>&2
exit /b 1

:no_maven
echo modsys must be built, and Maven was not found. Install Maven 3.8 or later. 1>&2
exit /b 1

:no_writing
echo modsys must be built, and "%MODSYS_TARGET%" cannot be written. 1>&2
exit /b 1

:no_lock
echo modsys must be built, and "%MODSYS_TARGET%\modsys.lock" has been held for 15 minutes. 1>&2
exit /b 1

:no_build
echo The build of modsys failed. If another modsys is running, it holds the jar: end it first. 1>&2
exit /b 1
