<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>searchlight</groupId>
    <artifactId>searchlight</artifactId>
    <version>0.2.0</version>
  </parent>

  <artifactId>searchlight-kafka-schemas</artifactId>
  <description>Avro schemas, topics, serializers, and reading a time range back from Kafka.</description>

  <dependencies>
    <dependency>
      <groupId>searchlight</groupId>
      <artifactId>searchlight-core</artifactId>
    </dependency>
    <dependency>
      <groupId>org.apache.kafka</groupId>
      <artifactId>kafka-clients</artifactId>
    </dependency>
    <dependency>
      <groupId>org.apache.avro</groupId>
      <artifactId>avro</artifactId>
    </dependency>
    <dependency>
      <groupId>org.slf4j</groupId>
      <artifactId>slf4j-api</artifactId>
    </dependency>
    <dependency>
      <groupId>searchlight</groupId>
      <artifactId>searchlight-core</artifactId>
      <type>test-jar</type>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <resources>
      <resource>
        <directory>src/main/avro</directory>
        <targetPath>searchlight/kafka</targetPath>
      </resource>
    </resources>
  </build>
</project>
