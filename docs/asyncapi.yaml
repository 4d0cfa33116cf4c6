asyncapi: 3.0.0
info:
  title: slotplan
  version: "1"
  description: |
    What a slotplan fleet receives and sends on NATS. A body is JSON or MessagePack, told apart by its first byte, with
    the same fields in both. A fleet that runs with `--prefix` has that in place of `slotplan` in each address.
  license:
    name: MIT
defaultContentType: application/json

servers:
  local:
    host: 127.0.0.1:4222
    protocol: nats
    description: What `slotplan serve` starts. Any NATS 2.11 or later with JetStream will do.

channels:
  jobs:
    address: slotplan.jobs.{call}.{location}
    description: Stored in the stream SLOTPLAN_INPUTS, in one order with the changes.
    parameters:
      call: {$ref: "#/components/parameters/call"}
      location: {$ref: "#/components/parameters/location"}
    messages:
      job: {$ref: "#/components/messages/job"}
  changes:
    address: slotplan.changes.{call}.{location}
    description: Stored in the stream SLOTPLAN_INPUTS, in one order with the jobs.
    parameters:
      call: {$ref: "#/components/parameters/call"}
      location: {$ref: "#/components/parameters/location"}
    messages:
      change: {$ref: "#/components/messages/change"}
  results:
    address: slotplan.results.{call}.{location}
    description: |
      Stored in the stream SLOTPLAN_RESULTS, where a location's last result is its whole state. Read them from the
      stream: a plain subscriber also sees results that lost a race between workers and were not stored.
    parameters:
      call: {$ref: "#/components/parameters/call"}
      location: {$ref: "#/components/parameters/location"}
    messages:
      result: {$ref: "#/components/messages/result"}
  questions:
    address: slotplan.ask.{call}
    description: Plain request and reply. Nothing is stored or changed.
    parameters:
      call: {$ref: "#/components/parameters/call"}
    messages:
      question: {$ref: "#/components/messages/question"}
  answers:
    address: null
    description: The reply subject of the question, which must be an inbox.
    messages:
      answer: {$ref: "#/components/messages/answer"}

operations:
  receiveJob:
    action: receive
    summary: Plan a location afresh.
    channel: {$ref: "#/channels/jobs"}
  receiveChange:
    action: receive
    summary: Apply a change, all or none, and replan with few moves.
    channel: {$ref: "#/channels/changes"}
  sendResult:
    action: send
    summary: Answer one job, one rejected input, or the changes that waited together.
    channel: {$ref: "#/channels/results"}
  answerQuestion:
    action: receive
    summary: Find containers in a call, or offer slots to new ones.
    channel: {$ref: "#/channels/questions"}
    reply:
      channel: {$ref: "#/channels/answers"}

components:
  parameters:
    call:
      description: One visit of a vessel to a port. 1 to 64 of A-Z, a-z, 0-9, _ and -.
    location:
      description: A block of stacks in one 40' bay. 1 to 64 of A-Z, a-z, 0-9, _ and -.
  schemas:
    inputHeaders:
      type: object
      properties:
        Nats-Msg-Id:
          type: string
          description: The subject and the input's id, so that a retried publish counts once.
        traceparent: {$ref: "#/components/schemas/traceparent"}
    resultHeaders:
      type: object
      required: [Content-Type]
      properties:
        Content-Type:
          type: string
          enum: [application/json, application/msgpack]
          description: The encoding of the location's standing job, or JSON while it has none.
        traceparent: {$ref: "#/components/schemas/traceparent"}
    traceparent:
      type: string
      description: W3C trace context. It passes from an input to its result.
  messages:
    job:
      headers: {$ref: "#/components/schemas/inputHeaders"}
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema: {$ref: schemas/job.json}
    change:
      headers: {$ref: "#/components/schemas/inputHeaders"}
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema: {$ref: schemas/change.json}
    result:
      headers: {$ref: "#/components/schemas/resultHeaders"}
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema: {$ref: schemas/result.json}
    question:
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema: {$ref: schemas/question.json}
    answer:
      payload:
        schemaFormat: application/schema+json;version=draft-07
        schema: {$ref: schemas/answer.json}
