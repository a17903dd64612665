x-prop-diff:
  spec: prop-diff.yml
services:
  app-model:
    image: prop-diff-test-notes
    build: .
    expose: [8080]
  app-tested:
    image: prop-diff-test-notes
    command: ['${FAULT:-error}']
    expose: [8080]
