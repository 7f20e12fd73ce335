<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.github.modsys</groupId>
    <artifactId>modsys-parent</artifactId>
    <version>0.3.0</version>
  </parent>

  <artifactId>modsys-cli</artifactId>
  <name>modsys-cli</name>
  <description>The modsys command.</description>

  <properties>
    <!-- The launchers build under another name, and move the finished bundle into place. -->
    <bundle.name>modsys.jar</bundle.name>
  </properties>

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
      <artifactId>modsys-toml</artifactId>
    </dependency>
    <dependency>
      <groupId>io.github.modsys</groupId>
      <artifactId>modsys-j2mod</artifactId>
    </dependency>
    <dependency>
      <groupId>io.github.modsys</groupId>
      <artifactId>modsys-server</artifactId>
    </dependency>
    <dependency>
      <groupId>info.picocli</groupId>
      <artifactId>picocli</artifactId>
      <version>4.7.7</version>
    </dependency>
    <dependency>
      <groupId>net.java.dev.jna</groupId>
      <artifactId>jna</artifactId>
    </dependency>
    <!-- j2mod, Jetty and Netty log through SLF4J, which complains when it finds no provider. -->
    <dependency>
      <groupId>org.slf4j</groupId>
      <artifactId>slf4j-nop</artifactId>
      <scope>runtime</scope>
      <optional>true</optional>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <configuration>
          <archive>
            <manifest>
              <addDefaultImplementationEntries>true</addDefaultImplementationEntries>
            </manifest>
          </archive>
        </configuration>
      </plugin>
      <plugin>
        <artifactId>maven-shade-plugin</artifactId>
        <executions>
          <execution>
            <goals>
              <goal>shade</goal>
            </goals>
            <configuration>
              <outputFile>${project.build.directory}/${bundle.name}</outputFile>
              <createDependencyReducedPom>false</createDependencyReducedPom>
              <filters>
                <filter>
                  <artifact>*:*</artifact>
                  <excludes>
                    <exclude>**/module-info.class</exclude>
                    <exclude>META-INF/MANIFEST.MF</exclude>
                    <exclude>META-INF/maven/**</exclude>
                    <exclude>META-INF/io.netty.versions.properties</exclude>
                    <exclude>META-INF/*.SF</exclude>
                    <exclude>META-INF/*.RSA</exclude>
                  </excludes>
                </filter>
              </filters>
              <transformers>
                <transformer implementation="org.apache.maven.plugins.shade.resource.ServicesResourceTransformer"/>
                <transformer implementation="org.apache.maven.plugins.shade.resource.AppendingTransformer">
                  <resource>META-INF/LICENSE</resource>
                </transformer>
                <transformer implementation="org.apache.maven.plugins.shade.resource.AppendingTransformer">
                  <resource>META-INF/LICENSE.txt</resource>
                </transformer>
                <transformer implementation="org.apache.maven.plugins.shade.resource.AppendingTransformer">
                  <resource>META-INF/NOTICE</resource>
                </transformer>
                <transformer implementation="org.apache.maven.plugins.shade.resource.ManifestResourceTransformer">
                  <mainClass>io.github.modsys.cli.Main</mainClass>
                  <manifestEntries>
                    <Implementation-Version>${project.version}</Implementation-Version>
                    <Enable-Native-Access>ALL-UNNAMED</Enable-Native-Access>
                    <Multi-Release>true</Multi-Release>
                  </manifestEntries>
                </transformer>
              </transformers>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <!-- Tests named *IT start the bundle as a process, and so run once it is built. -->
      <plugin>
        <artifactId>maven-failsafe-plugin</artifactId>
        <version>3.5.4</version>
        <configuration>
          <useModulePath>false</useModulePath>
          <argLine>--enable-native-access=ALL-UNNAMED</argLine>
          <systemPropertyVariables>
            <modsys.root>${maven.multiModuleProjectDirectory}</modsys.root>
            <modsys.version>${project.version}</modsys.version>
          </systemPropertyVariables>
          <properties>
            <configurationParameters>
              junit.jupiter.execution.timeout.default = 5 m
              jqwik.database =
            </configurationParameters>
          </properties>
        </configuration>
        <executions>
          <execution>
            <goals>
              <goal>integration-test</goal>
              <goal>verify</goal>
            </goals>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
