<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.github.modsys</groupId>
    <artifactId>modsys-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>modsys-cli</artifactId>
  <name>modsys-cli</name>
  <description>The modsys command.</description>

  <dependencies>
    <dependency>
      <groupId>io.github.modsys</groupId>
      <artifactId>modsys-core</artifactId>
    </dependency>
    <dependency>
      <groupId>io.github.modsys</groupId>
      <artifactId>modsys-emulators</artifactId>
    </dependency>
    <dependency>
      <groupId>io.github.modsys</groupId>
      <artifactId>modsys-p211</artifactId>
    </dependency>
    <dependency>
      <groupId>io.github.modsys</groupId>
      <artifactId>modsys-c113</artifactId>
    </dependency>
    <dependency>
      <groupId>io.github.modsys</groupId>
      <artifactId>modsys-ce2ar00</artifactId>
    </dependency>
    <dependency>
      <groupId>io.github.modsys</groupId>
      <artifactId>modsys-24ed</artifactId>
    </dependency>
    <dependency>
      <groupId>io.github.modsys</groupId>
      <artifactId>modsys-j2mod</artifactId>
    </dependency>
    <dependency>
      <groupId>io.github.modsys</groupId>
      <artifactId>modsys-server</artifactId>
    </dependency>
  </dependencies>
</project>
