FROM node:24-slim
ENV HOST=0.0.0.0 PORT=8080
EXPOSE 8080
USER node
ENTRYPOINT ["node", "/app/server.mjs"]
# postgres, mariadb-hurried or mariadb-correct. `npm ci` and `npm run images` write dist/.
ARG VERSION
COPY dist/${VERSION}.mjs /app/server.mjs
