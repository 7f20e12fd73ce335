@echo off
rem Runs the modsys command from this checkout, and first builds its jar if that is missing or stale.
rem JAVA_HOME chooses the JDK, and MODSYS_JAVA_OPTS holds options for the JVM.
setlocal DisableDelayedExpansion
set "MODSYS_ROOT=%~dp0"
set "MODSYS_TARGET=%~dp0modsys-cli\target"
set "MODSYS_JAR=%MODSYS_TARGET%\modsys.jar"

set "MODSYS_JAVA=java"
if defined JAVA_HOME set "MODSYS_JAVA=%JAVA_HOME:"=%\bin\java.exe"
if defined JAVA_HOME if not exist "%MODSYS_JAVA%" goto no_java
if not defined JAVA_HOME where /q java || goto no_java

call :fresh && goto run
where /q mvn || goto no_maven
if not exist "%MODSYS_TARGET%" mkdir "%MODSYS_TARGET%" || exit /b 1

rem Only one process can hold the lock file open. The others get no result, and try again.
:lock
set "MODSYS_BUILT="
(call :build 9>"%MODSYS_TARGET%\modsys.lock") 8>&2 2>nul
if "%MODSYS_BUILT%"=="yes" goto run
if "%MODSYS_BUILT%"=="no" goto no_build
if not defined MODSYS_TOLD echo Waiting for another modsys to finish building. 1>&2
set "MODSYS_TOLD=yes"
powershell -NoProfile -NonInteractive -Command "Start-Sleep 1" <nul
goto lock

:run
"%MODSYS_JAVA%" %MODSYS_JAVA_OPTS% -jar "%MODSYS_JAR%" %*
exit /b %ERRORLEVEL%

:build
set "MODSYS_BUILT=yes"
call :fresh && exit /b 0
set "MODSYS_BUILT=no"
echo Building modsys. The first time, Maven downloads what it needs. 1>&8
pushd "%MODSYS_ROOT%"
call mvn -B -q -Dquick -Dmaven.test.skip=true -Dbundle.name=modsys.tmp -pl modsys-cli -am package <nul 1>&8 2>&8
if not errorlevel 1 move /y "%MODSYS_TARGET%\modsys.tmp" "%MODSYS_JAR%" >nul 2>&8 && set "MODSYS_BUILT=yes"
popd
exit /b 0

rem Succeeds if the jar is newer than every pom and source file.
:fresh
if not exist "%MODSYS_JAR%" exit /b 1
powershell -NoProfile -NonInteractive -Command "$built = (Get-Item -LiteralPath $env:MODSYS_JAR).LastWriteTimeUtc; Set-Location -LiteralPath $env:MODSYS_ROOT; $all = @(Get-Item pom.xml, modsys-*\pom.xml) + @(Get-Item modsys-*\src\main | Get-ChildItem -Recurse); if ($all | Where-Object { $_.LastWriteTimeUtc -gt $built -and $_.FullName -notmatch '\\modsys-(tests|benchmarks)\\' }) { exit 1 }" <nul
exit /b %ERRORLEVEL%

:no_java
echo Java was not found. Install a JDK 17 or later, or point JAVA_HOME at one. 1>&2
exit /b 1

:no_maven
echo modsys must be built, and Maven was not found. Install Maven 3.8 or later. 1>&2
exit /b 1

:no_build
echo The build of modsys failed. If another modsys is running, it holds the jar: end it first. 1>&2
exit /b 1
