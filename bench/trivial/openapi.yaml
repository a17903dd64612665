openapi: 3.0.3
info: { title: Notes, version: 1.0.0 }
paths:
  /notes:
    post:
      operationId: createNote
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [text]
              properties:
                text: { type: string, maxLength: 40 }
      responses:
        '201': { $ref: '#/components/responses/Note' }
  /notes/{id}:
    get:
      operationId: getNote
      parameters:
        - { name: id, in: path, required: true, schema: { type: integer } }
      responses:
        '200': { $ref: '#/components/responses/Note' }
components:
  responses:
    Note:
      description: The note.
      content:
        application/json:
          schema:
            type: object
            properties:
              id: { type: integer }
              text: { type: string }
