# From the repository's root: docker build -f deploy/Dockerfile -t slotplan .
FROM --platform=$BUILDPLATFORM golang:1.26-alpine AS build
WORKDIR /src
COPY go.mod go.sum ./
RUN go mod download
COPY . .
ARG TARGETOS TARGETARCH
RUN CGO_ENABLED=0 GOOS=$TARGETOS GOARCH=$TARGETARCH go build -trimpath -ldflags='-s -w' -o /out/slotplan ./cmd/slotplan \
    && mkdir /out/empty

FROM scratch
COPY --from=build /etc/ssl/certs/ca-certificates.crt /etc/ssl/certs/
COPY --from=build --chown=65532:65532 /out/empty /tmp
COPY --from=build --chown=65532:65532 /out/empty /data
COPY --from=build /out/slotplan /slotplan
USER 65532:65532
WORKDIR /data
EXPOSE 8080
ENTRYPOINT ["/slotplan"]
CMD ["worker", "--http=:8080"]
