# A cluster on one machine, with mutual TLS and no published port. docs/deploy.md has the commands.
# Run `deploy/make-secrets.sh deploy/secrets` first.
#
# SILO_THREADS and SILO_MEMORY set each silo's --threads and --memory. DATA is the folder that the client sees, read-only. Give it
# as an absolute path that user 1654 can read. Results stay in the volume "store" until `docker compose down --volumes`.
name: geomfpop

x-geomfpop: &geomfpop
  build:
    context: ..
    dockerfile: deploy/Dockerfile
  env_file: secrets/store.env
  environment:
    GEOMFPOP_CLUSTER: lab
    GEOMFPOP_CERTIFICATE: /run/secrets/certificate
    GEOMFPOP_CA: /run/secrets/ca
  read_only: true
  # Large inputs are spooled here, so it is a volume and not memory.
  volumes: [/tmp]
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]

services:
  azurite:
    image: mcr.microsoft.com/azure-storage/azurite:3.37.0
    command: [azurite, --blobHost, 0.0.0.0, --tableHost, 0.0.0.0, --location, /data,
      --skipApiVersionCheck, --disableProductStyleUrl, --disableTelemetry, --silent]
    env_file: secrets/azurite.env
    volumes: ["store:/data"]
    restart: unless-stopped
    healthcheck:
      test: [CMD, node, -e, "net.connect(10002, '127.0.0.1', process.exit)"]
      interval: 5s
      start_period: 1m

  silo:
    <<: *geomfpop
    # On a wildcard, a silo tells its peers the address of its container's name.
    command: [silo, --listen, 0.0.0.0, --http-port, "8080", --threads, "${SILO_THREADS:-2}", --memory, "${SILO_MEMORY:-2G}",
      --drain, "30"]
    stop_grace_period: 60s
    restart: unless-stopped
    deploy:
      replicas: 2
    secrets: [ca, { source: silo, target: certificate }]
    depends_on:
      azurite: { condition: service_healthy }
    healthcheck:
      # The image has no curl.
      test: [CMD, bash, -c,
        'exec 3<>/dev/tcp/127.0.0.1/8080 && printf "GET /readyz HTTP/1.0\r\n\r\n" >&3 && grep -q "200 OK" <&3']
      interval: 5s
      start_period: 2m

  client:
    <<: *geomfpop
    profiles: [client]
    command: [submit, cohort, --preset, copy-number, --summary]
    volumes: [/tmp, "${DATA:-../samples}:/data:ro"]
    secrets: [ca, { source: client, target: certificate }]
    depends_on:
      silo: { condition: service_healthy }

volumes:
  store: {}

secrets:
  ca: { file: secrets/ca.pem }
  silo: { file: secrets/silo.pem }
  client: { file: secrets/client.pem }
