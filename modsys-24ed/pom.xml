<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.github.modsys</groupId>
    <artifactId>modsys-parent</artifactId>
    <version>0.3.0</version>
  </parent>

  <artifactId>modsys-24ed</artifactId>
  <name>modsys-24ed</name>
  <description>Driver for the 24ED input card.</description>

  <dependencies>
    <dependency>
      <groupId>io.github.modsys</groupId>
      <artifactId>modsys-core</artifactId>
    </dependency>
    <dependency>
      <groupId>io.github.modsys</groupId>
      <artifactId>modsys-emulators</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
