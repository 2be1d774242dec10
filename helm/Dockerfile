# The image that the chart runs: Flink with the job jar. In the unpacked package, or in a checkout's cli/target/package:
#   docker build -f helm/Dockerfile -t REGISTRY/searchlight:0.2.0 .
FROM flink:2.2.1-java17

LABEL org.opencontainers.image.title="Searchlight" \
      org.opencontainers.image.description="A real-time search for fast radio bursts" \
      org.opencontainers.image.licenses="AGPL-3.0-or-later"

# Checkpoints can go to S3. The Prometheus reporter and the GPU driver are plugins already.
RUN mkdir /opt/flink/plugins/s3-fs-presto \
 && cp /opt/flink/opt/flink-s3-fs-presto-*.jar /opt/flink/plugins/s3-fs-presto/

# The job jar holds the CUDA kernels if nvcc was there to build them. Flink numbers GPUs as nvidia-smi does; so must CUDA.
ENV CUDA_DEVICE_ORDER=PCI_BUS_ID NVIDIA_DRIVER_CAPABILITIES=compute,utility

COPY LICENSE.md /opt/searchlight/
COPY licenses /opt/searchlight/licenses
COPY ./searchlight-job.jar /opt/searchlight/

# The command, for the readers on the beamformer's hosts.
COPY bin /opt/searchlight/bin
COPY lib /opt/searchlight/lib

USER flink
