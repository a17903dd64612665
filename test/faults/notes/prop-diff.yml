version: 1
endpoints:
  getStatus:
    request: GET /status
  createNote:
    request: POST /notes
    body: { text: { type: string, maxLength: 20 } }
    capture: { note: $.id }
  getNote:
    request: GET /notes/{id}
    path: { id: { from: note } }
