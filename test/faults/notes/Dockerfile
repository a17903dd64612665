FROM node:24-slim
COPY main.js service.js /notes/
RUN echo '{ "type": "module" }' > /notes/package.json
ENV HOST=0.0.0.0
ENTRYPOINT ["node", "/notes/main.js"]
