# From the repository's root: docker build --file deploy/Dockerfile --tag geomfpop .
# Building needs BuildKit, the default since Docker 23. A silo on S3 or Azure writes only to /tmp.

FROM mcr.microsoft.com/dotnet/sdk:10.0 AS build
WORKDIR /source
COPY global.json Directory.Build.props Directory.Packages.props LICENSE ./
COPY src src
# Publishing precompiles with ReadyToRun, for the processor that this stage runs on.
RUN --mount=type=cache,target=/root/.nuget/packages \
    dotnet publish src/GeomFpop.Cli --output published -p:RunAnalyzers=false

FROM mcr.microsoft.com/dotnet/aspnet:10.0
LABEL org.opencontainers.image.title="geomfpop" \
      org.opencontainers.image.description="Exactly optimal change points, from one file to a cohort on a cluster" \
      org.opencontainers.image.licenses="MIT"
COPY --from=build /source/published /app
COPY samples /app/samples
# .NET cannot check a certificate for a user who has no home folder, and --user may name any number.
ENV PATH="/app:${PATH}" HOME=/tmp
# The base image's "app" user, as a number, so that Kubernetes can tell that it is not root.
USER 1654:1654
WORKDIR /data
# Other silos, clients, and probes with metrics.
EXPOSE 11111 30000 8080
ENTRYPOINT ["/app/geomfpop"]
