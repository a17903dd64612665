FROM node:24-slim
COPY server.js /server.mjs
ARG VERSION
ENV HOST=0.0.0.0 VERSION=$VERSION
CMD ["node", "/server.mjs"]
