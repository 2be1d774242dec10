apiVersion: v2
name: searchlight
description: A real-time search for fast radio bursts, as a Flink job between Kafka topics.
type: application
version: 0.2.0
appVersion: 0.2.0
