# The employees service on Postgres, against its hurried port to MariaDB:
#   npx prop-diff run --compose docker-compose.test.yml
# and against the correct port:
#   npx prop-diff run --compose docker-compose.test.yml --tested-image prop-diff-employees:mariadb-correct
x-prop-diff:
  spec: fixtures/employees/prop-diff.yml

services:
  app-model:
    image: prop-diff-employees:postgres
    build: { context: docker/employees, args: { VERSION: postgres } }
    environment:
      DATABASE_URL: postgres://employees:employees@db-model/employees
    ports: ["127.0.0.1::8080"]
    depends_on: [db-model]

  app-tested:
    image: prop-diff-employees:mariadb-hurried
    build: { context: docker/employees, args: { VERSION: mariadb-hurried } }
    environment:
      DATABASE_URL: mysql://employees:employees@db-tested/employees
    ports: ["127.0.0.1::8080"]
    depends_on: [db-tested]

  # Never runs. It is here so that the third tag is built with the other two.
  correct-port:
    image: prop-diff-employees:mariadb-correct
    build: { context: docker/employees, args: { VERSION: mariadb-correct } }
    scale: 0

  # The data is thrown away, so both databases keep it in memory and never wait for a disk.
  db-model:
    image: postgres:15
    command: -c fsync=off
    environment:
      POSTGRES_USER: employees
      POSTGRES_PASSWORD: employees
    tmpfs: [/var/lib/postgresql/data]

  db-tested:
    image: mariadb:10.11
    command: --innodb-flush-log-at-trx-commit=0
    environment:
      MARIADB_ROOT_PASSWORD: employees
      MARIADB_DATABASE: employees
      MARIADB_USER: employees
      MARIADB_PASSWORD: employees
      MARIADB_INITDB_SKIP_TZINFO: "1"
    tmpfs: [/var/lib/mysql]
