version: 1
values:
  word: { enum: [café, milk] }
  text: { template: "{word}-{n}", n: { type: integer, minimum: 1, maximum: 200 } }
auth:
  bearer: ${NOTES_TOKEN}
endpoints:
  getStatus:
    request: GET /status
    compare: { ignore: [$.up] }
  createNote:
    request: POST /notes
    body:
      text: $text
      pinned?: { type: boolean }
    capture: { note: $.id }
    weight: 3
  getNote:
    request: GET /notes/{id}
    path: { id: { from: note } }
accept:
  - { endpoint: getNote, path: $.editedAt, reason: "The new field was agreed.", until: 2999-12-31 }
reset: { http: POST /reset }
