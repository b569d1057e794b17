# Build from the repository's root: docker build -f deploy/Dockerfile -t bgpls .
ARG NODE_IMAGE=node:24-slim

FROM ${NODE_IMAGE} AS build
WORKDIR /app
COPY package.json pnpm-lock.yaml pnpm-workspace.yaml ./
RUN npx --yes "$(node -p "require('./package.json').packageManager")" \
  install --prod --frozen-lockfile --ignore-scripts --filter bgpls
COPY . .
RUN node packages/tooling/src/build.js --no-types

FROM ${NODE_IMAGE}
WORKDIR /app
COPY --from=build /app/node_modules node_modules
COPY --from=build /app/package.json /app/LICENSE ./
COPY --from=build /app/bin bin
COPY --from=build /app/dist dist
RUN ln -s /app/bin/bgpls.js /usr/local/bin/bgpls
# A small young heap keeps collections short.
ENV NODE_OPTIONS=--max-semi-space-size=8
ENV NODE_ENV=production BGPLS_HEALTH_BIND=0.0.0.0 BGPLS_HEALTH_PORT=9464
# By number, as Kubernetes cannot tell that a name is not root.
USER 1000:1000
EXPOSE 1790 8181 9464
ENTRYPOINT ["bgpls"]
CMD ["--help"]
