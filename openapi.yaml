openapi: 3.1.0
info:
  title: cutmerge
  description: 'Plans the cutting of panels, bars and rolls from their sizes, from a pool of patterns, or from both.


    To try it, open **POST /v1/jobs**, press *Try it out*, choose an example, then *Execute*. Its plan

    comes back in `result`, and `/v1/jobs/{id}/report` shows it as a page.


    Bodies may be sent with `Content-Encoding: gzip`. Errors are `application/problem+json`.

    '
  version: 1.2.0
paths:
  /v1/jobs:
    post:
      tags:
      - jobs
      summary: Submit Job
      description: Stores a job and queues it. A 202 means that it is on disk, and will end.
      operationId: submit_job
      parameters:
      - name: wait
        in: query
        required: false
        schema:
          type: number
          maximum: 60
          minimum: 0
          description: 'Answer as soon as the job has ended, or after this many seconds. Default: at once.'
          title: Wait
        description: 'Answer as soon as the job has ended, or after this many seconds. Default: at once.'
        examples:
          wait:
            summary: Wait for the result
            value: 10
      - name: Idempotency-Key
        in: header
        required: false
        schema:
          anyOf:
          - type: string
            maxLength: 255
          - type: 'null'
          description: 'Makes a retry safe: the same key and body give the same id; another body gives 409.'
          title: Idempotency-Key
        description: 'Makes a retry safe: the same key and body give the same id; another body gives 409.'
      responses:
        '202':
          description: Stored and queued.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
          headers:
            Location:
              description: The job's URL.
              schema:
                type: string
          links:
            get_job:
              operationId: get_job
              parameters:
                id: $response.body#/id
            delete_job:
              operationId: delete_job
              parameters:
                id: $response.body#/id
            cancel_job:
              operationId: cancel_job
              parameters:
                id: $response.body#/id
            follow_job:
              operationId: follow_job
              parameters:
                id: $response.body#/id
            get_report:
              operationId: get_report
              parameters:
                id: $response.body#/id
            get_cut_list:
              operationId: get_cut_list
              parameters:
                id: $response.body#/id
            get_pieces:
              operationId: get_pieces
              parameters:
                id: $response.body#/id
            get_offcuts:
              operationId: get_offcuts
              parameters:
                id: $response.body#/id
            get_drawing:
              operationId: get_drawing
              parameters:
                id: $response.body#/id
            get_saw_file:
              operationId: get_saw_file
              parameters:
                id: $response.body#/id
        '401':
          description: Keys are set, and none of them was sent.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '503':
          description: The store is away or full, or the service is busy. Try again after `Retry-After` seconds.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '409':
          description: It conflicts with what is stored.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '429':
          description: The queue is full. Try again after `Retry-After` seconds.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: A browser sent this on behalf of another site, or the key may not do this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '408':
          description: The body stalled. Nothing was stored.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '413':
          description: The body, or what it unpacks to, is above the size limit, or needs too much memory.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '415':
          description: The Content-Encoding is not gzip.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '422':
          description: Bad input. Nothing was stored.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/JobRequest'
            examples:
              panels:
                summary: 'A panel order: sizes, grain and two materials'
                value:
                  name: wardrobes-0217
                  demand_mode: trim
                  max_stack_size: 3
                  time_limit: 3
                  machine:
                    kerf: 4.4
                    edge_trim: 10
                    stages: 3
                  pool:
                    unit: mm
                    elements:
                    - id: side
                      demand: 12
                      length: 2100
                      width: 580
                      material: oak 18
                      rotate: false
                    - id: door
                      demand: 12
                      length: 2016
                      width: 497
                      material: oak 18
                      rotate: false
                    - id: top
                      demand: 12
                      length: 964
                      width: 580
                      material: oak 18
                      rotate: false
                    - id: shelf
                      demand: 18
                      length: 962
                      width: 540
                      material: oak 18
                    - id: plinth
                      demand: 12
                      length: 964
                      width: 80
                      material: oak 18
                    - id: back
                      demand: 6
                      length: 2010
                      width: 980
                      material: hdf 3
                    stocks:
                    - id: oak
                      length: 2800
                      width: 2070
                      material: oak 18
                      production_cost: 92
                      stacking_cost: 15
                    - id: hdf
                      length: 2800
                      width: 2070
                      material: hdf 3
                      production_cost: 19
                      stacking_cost: 15
              bars:
                summary: 'A bar order: lengths, with remnants on hand'
                value:
                  name: rails-0218
                  demand_mode: exact
                  max_stack_size: 8
                  time_limit: 3
                  machine:
                    kerf: 3.2
                    edge_trim: 15
                  pool:
                    unit: mm
                    elements:
                    - id: handrail
                      demand: 14
                      length: 2350
                    - id: bottom rail
                      demand: 14
                      length: 2270
                    - id: post
                      demand: 21
                      length: 1100
                    - id: baluster
                      demand: 96
                      max_demand: 100
                      length: 872.5
                    stocks:
                    - id: 6 m
                      length: 6000
                      production_cost: 31
                      stacking_cost: 6
                    - id: remnant
                      length: 3400
                      available: 5
                      production_cost: 12
                      stacking_cost: 6
              pool:
                summary: A pool of patterns, with a plan to beat
                value:
                  name: kitchen-0142
                  demand_mode: trim
                  max_stack_size: 5
                  time_limit: 5
                  pool:
                    elements:
                    - id: side
                      demand: 24
                      volume: 1.0
                    - id: door
                      demand: 16
                      volume: 1.2
                    - id: shelf
                      demand: 19
                      volume: 0.5
                    stocks:
                    - id: birch
                      available: 20
                      volume: 5.6
                    patterns:
                    - id: p1
                      stock: birch
                      elements:
                        side: 4
                        shelf: 2
                      production_cost: 48
                      stacking_cost: 15
                    - id: p2
                      stock: birch
                      elements:
                        door: 3
                        shelf: 3
                      production_cost: 48
                      stacking_cost: 15
                    - id: p3
                      stock: birch
                      elements:
                        side: 2
                        door: 2
                        shelf: 2
                      production_cost: 48
                      stacking_cost: 15
                    - id: p4
                      stock: birch
                      elements:
                        side: 5
                      production_cost: 48
                      stacking_cost: 15
                    - id: p5
                      stock: birch
                      elements:
                        door: 4
                        shelf: 1
                      production_cost: 48
                      stacking_cost: 15
                    - id: p6
                      stock: birch
                      elements:
                        shelf: 10
                      production_cost: 48
                      stacking_cost: 15
                    - id: p7
                      stock: birch
                      elements:
                        side: 3
                        door: 1
                        shelf: 2
                      production_cost: 48
                      stacking_cost: 15
                  incumbent:
                  - pattern: p1
                    amount: 6
                  - pattern: p5
                    amount: 4
                  - pattern: p6
                    amount: 1
                    removed:
                      shelf: 7
      security:
      - bearer: []
      - basic: []
      - {}
    get:
      tags:
      - jobs
      summary: List Jobs
      description: Jobs without their results, newest first. A named key gets its own.
      operationId: list_jobs
      parameters:
      - name: status
        in: query
        required: false
        schema:
          anyOf:
          - enum:
            - queued
            - running
            - done
            - failed
            - cancelled
            type: string
          - type: 'null'
          description: Only jobs in this status.
          title: Status
        description: Only jobs in this status.
      - name: name
        in: query
        required: false
        schema:
          anyOf:
          - type: string
          - type: 'null'
          description: Only jobs of exactly this name.
          title: Name
        description: Only jobs of exactly this name.
      - name: limit
        in: query
        required: false
        schema:
          type: integer
          maximum: 1000
          minimum: 1
          description: Jobs on a page.
          default: 50
          title: Limit
        description: Jobs on a page.
      - name: cursor
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            pattern: ^[0-9]{1,16}$
          - type: 'null'
          description: The last page's `next_cursor`.
          title: Cursor
        description: The last page's `next_cursor`.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/JobPage'
        '401':
          description: Keys are set, and none of them was sent.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '503':
          description: The store is away or full, or the service is busy. Try again after `Retry-After` seconds.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '422':
          description: Bad input. Nothing was stored.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
      - bearer: []
      - basic: []
      - {}
  /v1/jobs/{id}:
    get:
      tags:
      - jobs
      summary: Get Job
      description: The job. While it runs, `result` holds the best plan so far.
      operationId: get_job
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
          description: The job's id.
          title: Id
        description: The job's id.
      - name: wait
        in: query
        required: false
        schema:
          type: number
          maximum: 60
          minimum: 0
          description: 'Answer as soon as the job has ended, or after this many seconds. Default: at once.'
          title: Wait
        description: 'Answer as soon as the job has ended, or after this many seconds. Default: at once.'
        examples:
          wait:
            summary: Wait for the result
            value: 10
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
        '401':
          description: Keys are set, and none of them was sent.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '503':
          description: The store is away or full, or the service is busy. Try again after `Retry-After` seconds.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '404':
          description: There is no such job or pool, or it is not this key's.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '422':
          description: Bad input. Nothing was stored.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
      - bearer: []
      - basic: []
      - {}
    delete:
      tags:
      - jobs
      summary: Delete Job
      description: Stops the job and forgets it, with its idempotency key and any undelivered callback.
      operationId: delete_job
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
          description: The job's id.
          title: Id
        description: The job's id.
      responses:
        '204':
          description: Successful Response
        '401':
          description: Keys are set, and none of them was sent.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '503':
          description: The store is away or full, or the service is busy. Try again after `Retry-After` seconds.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: A browser sent this on behalf of another site, or the key may not do this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '404':
          description: There is no such job or pool, or it is not this key's.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '422':
          description: Bad input. Nothing was stored.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
      - bearer: []
      - basic: []
      - {}
  /v1/jobs/{id}/cancel:
    post:
      tags:
      - jobs
      summary: Cancel Job
      description: Ends the job at once, and keeps its best plan so far. A job that has ended stays as it is.
      operationId: cancel_job
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
          description: The job's id.
          title: Id
        description: The job's id.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
        '401':
          description: Keys are set, and none of them was sent.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '503':
          description: The store is away or full, or the service is busy. Try again after `Retry-After` seconds.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: A browser sent this on behalf of another site, or the key may not do this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '404':
          description: There is no such job or pool, or it is not this key's.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '422':
          description: Bad input. Nothing was stored.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
      - bearer: []
      - basic: []
      - {}
  /v1/jobs/{id}/events:
    get:
      tags:
      - jobs
      summary: Follow Job
      description: 'Server-sent events: each status change, and each better plan or bound.


        The stream ends after the job''s final state, which is sent on every connection, however late.'
      operationId: follow_job
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
          description: The job's id.
          title: Id
        description: The job's id.
      - name: Last-Event-ID
        in: header
        required: false
        schema:
          type: integer
          maximum: 2147483648
          minimum: 0
          description: Resume after this event.
          default: 0
          title: Last-Event-Id
        description: Resume after this event.
      responses:
        '200':
          description: The `data` of each event is a `JobEvent`.
          content:
            text/event-stream:
              schema:
                type: object
                properties:
                  id:
                    type: string
                  data:
                    type: string
                    contentMediaType: application/json
                    contentSchema:
                      $ref: '#/components/schemas/JobEvent'
        '401':
          description: Keys are set, and none of them was sent.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '503':
          description: The store is away or full, or the service is busy. Try again after `Retry-After` seconds.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '404':
          description: There is no such job or pool, or it is not this key's.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '422':
          description: Bad input. Nothing was stored.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
      - bearer: []
      - basic: []
      - {}
  /v1/evaluate:
    post:
      tags:
      - jobs
      summary: Evaluate
      description: Checks a request at once, with no queue, and says what its `incumbent` costs or breaks.
      operationId: evaluate
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/JobRequest'
            examples:
              panels:
                summary: 'A panel order: sizes, grain and two materials'
                value:
                  name: wardrobes-0217
                  demand_mode: trim
                  max_stack_size: 3
                  time_limit: 3
                  machine:
                    kerf: 4.4
                    edge_trim: 10
                    stages: 3
                  pool:
                    unit: mm
                    elements:
                    - id: side
                      demand: 12
                      length: 2100
                      width: 580
                      material: oak 18
                      rotate: false
                    - id: door
                      demand: 12
                      length: 2016
                      width: 497
                      material: oak 18
                      rotate: false
                    - id: top
                      demand: 12
                      length: 964
                      width: 580
                      material: oak 18
                      rotate: false
                    - id: shelf
                      demand: 18
                      length: 962
                      width: 540
                      material: oak 18
                    - id: plinth
                      demand: 12
                      length: 964
                      width: 80
                      material: oak 18
                    - id: back
                      demand: 6
                      length: 2010
                      width: 980
                      material: hdf 3
                    stocks:
                    - id: oak
                      length: 2800
                      width: 2070
                      material: oak 18
                      production_cost: 92
                      stacking_cost: 15
                    - id: hdf
                      length: 2800
                      width: 2070
                      material: hdf 3
                      production_cost: 19
                      stacking_cost: 15
              bars:
                summary: 'A bar order: lengths, with remnants on hand'
                value:
                  name: rails-0218
                  demand_mode: exact
                  max_stack_size: 8
                  time_limit: 3
                  machine:
                    kerf: 3.2
                    edge_trim: 15
                  pool:
                    unit: mm
                    elements:
                    - id: handrail
                      demand: 14
                      length: 2350
                    - id: bottom rail
                      demand: 14
                      length: 2270
                    - id: post
                      demand: 21
                      length: 1100
                    - id: baluster
                      demand: 96
                      max_demand: 100
                      length: 872.5
                    stocks:
                    - id: 6 m
                      length: 6000
                      production_cost: 31
                      stacking_cost: 6
                    - id: remnant
                      length: 3400
                      available: 5
                      production_cost: 12
                      stacking_cost: 6
              pool:
                summary: A pool of patterns, with a plan to beat
                value:
                  name: kitchen-0142
                  demand_mode: trim
                  max_stack_size: 5
                  time_limit: 5
                  pool:
                    elements:
                    - id: side
                      demand: 24
                      volume: 1.0
                    - id: door
                      demand: 16
                      volume: 1.2
                    - id: shelf
                      demand: 19
                      volume: 0.5
                    stocks:
                    - id: birch
                      available: 20
                      volume: 5.6
                    patterns:
                    - id: p1
                      stock: birch
                      elements:
                        side: 4
                        shelf: 2
                      production_cost: 48
                      stacking_cost: 15
                    - id: p2
                      stock: birch
                      elements:
                        door: 3
                        shelf: 3
                      production_cost: 48
                      stacking_cost: 15
                    - id: p3
                      stock: birch
                      elements:
                        side: 2
                        door: 2
                        shelf: 2
                      production_cost: 48
                      stacking_cost: 15
                    - id: p4
                      stock: birch
                      elements:
                        side: 5
                      production_cost: 48
                      stacking_cost: 15
                    - id: p5
                      stock: birch
                      elements:
                        door: 4
                        shelf: 1
                      production_cost: 48
                      stacking_cost: 15
                    - id: p6
                      stock: birch
                      elements:
                        shelf: 10
                      production_cost: 48
                      stacking_cost: 15
                    - id: p7
                      stock: birch
                      elements:
                        side: 3
                        door: 1
                        shelf: 2
                      production_cost: 48
                      stacking_cost: 15
                  incumbent:
                  - pattern: p1
                    amount: 6
                  - pattern: p5
                    amount: 4
                  - pattern: p6
                    amount: 1
                    removed:
                      shelf: 7
        required: true
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Evaluation'
        '401':
          description: Keys are set, and none of them was sent.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '503':
          description: The store is away or full, or the service is busy. Try again after `Retry-After` seconds.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '404':
          description: There is no such job or pool, or it is not this key's.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: A browser sent this on behalf of another site, or the key may not do this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '408':
          description: The body stalled. Nothing was stored.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '413':
          description: The body, or what it unpacks to, is above the size limit, or needs too much memory.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '415':
          description: The Content-Encoding is not gzip.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '422':
          description: Bad input. Nothing was stored.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
      - bearer: []
      - basic: []
      - {}
  /v1/pools:
    post:
      tags:
      - pools
      summary: Create Pool
      description: Stores a pool for jobs to name as `pool_id`. It is kept until it is deleted.
      operationId: create_pool
      parameters:
      - name: Idempotency-Key
        in: header
        required: false
        schema:
          anyOf:
          - type: string
            maxLength: 255
          - type: 'null'
          description: 'Makes a retry safe: the same key and body give the same id; another body gives 409.'
          title: Idempotency-Key
        description: 'Makes a retry safe: the same key and body give the same id; another body gives 409.'
      responses:
        '201':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PoolReceipt'
        '401':
          description: Keys are set, and none of them was sent.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '503':
          description: The store is away or full, or the service is busy. Try again after `Retry-After` seconds.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '409':
          description: It conflicts with what is stored.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: A browser sent this on behalf of another site, or the key may not do this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '408':
          description: The body stalled. Nothing was stored.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '413':
          description: The body, or what it unpacks to, is above the size limit, or needs too much memory.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '415':
          description: The Content-Encoding is not gzip.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '422':
          description: Bad input. Nothing was stored.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/Pool'
            example:
              elements:
              - id: side
                demand: 24
                volume: 1.0
              - id: door
                demand: 16
                volume: 1.2
              - id: shelf
                demand: 19
                volume: 0.5
              stocks:
              - id: birch
                available: 20
                volume: 5.6
              patterns:
              - id: p1
                stock: birch
                elements:
                  side: 4
                  shelf: 2
                production_cost: 48
                stacking_cost: 15
              - id: p2
                stock: birch
                elements:
                  door: 3
                  shelf: 3
                production_cost: 48
                stacking_cost: 15
              - id: p3
                stock: birch
                elements:
                  side: 2
                  door: 2
                  shelf: 2
                production_cost: 48
                stacking_cost: 15
              - id: p4
                stock: birch
                elements:
                  side: 5
                production_cost: 48
                stacking_cost: 15
              - id: p5
                stock: birch
                elements:
                  door: 4
                  shelf: 1
                production_cost: 48
                stacking_cost: 15
              - id: p6
                stock: birch
                elements:
                  shelf: 10
                production_cost: 48
                stacking_cost: 15
              - id: p7
                stock: birch
                elements:
                  side: 3
                  door: 1
                  shelf: 2
                production_cost: 48
                stacking_cost: 15
      security:
      - bearer: []
      - basic: []
      - {}
  /v1/pools/import:
    post:
      tags:
      - pools
      summary: Import Pool
      description: 'Stores a pool from a CSV or xlsx table or a PTX file, sent as a form upload or as the body.


        A parts list has one row for each part, with columns such as `name`, `length`, `width`, `quantity`,

        `material` and `grain`. Its stock comes from `stock`, from the upload `stocks`, or from a second sheet.

        The receipt''s `columns` tell how each was read, and the option `column` changes that.


        A table of patterns has the columns `pattern`, `production_cost`, optionally `stock`, `available`,

        `stock_volume` and `stacking_cost`, and one for each element. Its rows are `demand`, optionally `volume`,

        and one for each pattern.


        A PTX file is known by its content. The receipt''s `job` then has its machine and its plan.


        Read `warnings`: they say what was left out or assumed.'
      operationId: import_pool
      parameters:
      - name: stock
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            maxLength: 100
          maxItems: 100
          description: 'A stock size, offered to each material of a parts list: `2800x2070`, or `6000` for bars.

            It may have a unit and a price: `96x48in@54.90`.'
          default: []
          title: Stock
        description: 'A stock size, offered to each material of a parts list: `2800x2070`, or `6000` for bars.

          It may have a unit and a price: `96x48in@54.90`.'
      - name: unit
        in: query
        required: false
        schema:
          anyOf:
          - enum:
            - mm
            - cm
            - m
            - in
            type: string
          - type: 'null'
          description: 'The unit of the pool, and of sizes that name none. Default: `mm`.'
          title: Unit
        description: 'The unit of the pool, and of sizes that name none. Default: `mm`.'
      - name: rotate
        in: query
        required: false
        schema:
          anyOf:
          - type: boolean
          - type: 'null'
          description: 'Whether a part may be turned, where its row does not say. Default: true, with a warning.'
          title: Rotate
        description: 'Whether a part may be turned, where its row does not say. Default: true, with a warning.'
      - name: stacking_cost
        in: query
        required: false
        schema:
          anyOf:
          - type: number
            maximum: 1000000000000000.0
            minimum: 0
          - type: 'null'
          description: Cost of each stack, for stocks that do not say.
          title: Stacking Cost
        description: Cost of each stack, for stocks that do not say.
      - name: min_used
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            maxLength: 100
          - type: 'null'
          description: The least length that the pieces of one roll or bar add up to, for stocks that do not say.
          title: Min Used
        description: The least length that the pieces of one roll or bar add up to, for stocks that do not say.
      - name: offcut_value
        in: query
        required: false
        schema:
          anyOf:
          - type: number
            minimum: 0
            exclusiveMaximum: 1
          - type: 'null'
          description: The share of its cost that a listed offcut earns back, for stocks that do not say.
          title: Offcut Value
        description: The share of its cost that a listed offcut earns back, for stocks that do not say.
      - name: column
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            maxLength: 100
          maxItems: 1000
          description: 'What a column of a parts list holds, whatever its header: `material:E`. The meanings are
            `name`,

            `quantity`, `length`, `width`, `thickness`, `material`, `grain`, `rotate` and `ignore`, and also

            `no_rotate`, `size`, `number`, `max_quantity`, `type`, `enabled`, `disabled` and `unit`.'
          default: []
          title: Column
        description: 'What a column of a parts list holds, whatever its header: `material:E`. The meanings are `name`,

          `quantity`, `length`, `width`, `thickness`, `material`, `grain`, `rotate` and `ignore`, and also

          `no_rotate`, `size`, `number`, `max_quantity`, `type`, `enabled`, `disabled` and `unit`.'
      - name: header_row
        in: query
        required: false
        schema:
          anyOf:
          - type: integer
            maximum: 1048576
            minimum: 0
          - type: 'null'
          description: 'The number of the header''s row, from 1. 0 says that there is none. Default: it is looked
            for.'
          title: Header Row
        description: 'The number of the header''s row, from 1. 0 says that there is none. Default: it is looked
          for.'
      - name: encoding
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            maxLength: 40
          - type: 'null'
          description: The code page of a CSV file that is not Unicode, such as `cp1250`.
          title: Encoding
        description: The code page of a CSV file that is not Unicode, such as `cp1250`.
      - name: decimal
        in: query
        required: false
        schema:
          anyOf:
          - enum:
            - point
            - comma
            type: string
          - type: 'null'
          description: The decimal mark, where the file's own numbers do not show it.
          title: Decimal
        description: The decimal mark, where the file's own numbers do not show it.
      - name: sheet
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            maxLength: 200
          - type: 'null'
          description: The worksheet to read, where a workbook holds several pools or parts lists.
          title: Sheet
        description: The worksheet to read, where a workbook holds several pools or parts lists.
      - name: Idempotency-Key
        in: header
        required: false
        schema:
          anyOf:
          - type: string
            maxLength: 255
          - type: 'null'
          description: 'Makes a retry safe: the same key and body give the same id; another body gives 409.'
          title: Idempotency-Key
        description: 'Makes a retry safe: the same key and body give the same id; another body gives 409.'
      responses:
        '201':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PoolReceipt'
        '401':
          description: Keys are set, and none of them was sent.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '503':
          description: The store is away or full, or the service is busy. Try again after `Retry-After` seconds.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '409':
          description: It conflicts with what is stored.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: A browser sent this on behalf of another site, or the key may not do this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '408':
          description: The body stalled. Nothing was stored.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '413':
          description: The body, or what it unpacks to, is above the size limit, or needs too much memory.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '415':
          description: The Content-Encoding is not gzip.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '422':
          description: Bad input. Nothing was stored.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      requestBody:
        required: true
        content:
          multipart/form-data:
            schema:
              type: object
              properties:
                file:
                  type: string
                  format: binary
                  description: A CSV, xlsx or PTX file.
                stocks:
                  type: string
                  format: binary
                  description: A stock list for a parts list, as CSV or xlsx.
              required:
              - file
          application/octet-stream:
            schema:
              type: string
              format: binary
              description: A CSV, xlsx or PTX file.
      security:
      - bearer: []
      - basic: []
      - {}
  /v1/pools/preview:
    post:
      tags:
      - pools
      summary: Preview Table
      description: 'The first rows of a parts list, and what the import would take each column for. Nothing is stored.


        A list that the import would refuse is shown too, with its `errors`, so that `column` can be chosen.'
      operationId: preview_table
      parameters:
      - name: stock
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            maxLength: 100
          maxItems: 100
          description: 'A stock size, offered to each material of a parts list: `2800x2070`, or `6000` for bars.

            It may have a unit and a price: `96x48in@54.90`.'
          default: []
          title: Stock
        description: 'A stock size, offered to each material of a parts list: `2800x2070`, or `6000` for bars.

          It may have a unit and a price: `96x48in@54.90`.'
      - name: unit
        in: query
        required: false
        schema:
          anyOf:
          - enum:
            - mm
            - cm
            - m
            - in
            type: string
          - type: 'null'
          description: 'The unit of the pool, and of sizes that name none. Default: `mm`.'
          title: Unit
        description: 'The unit of the pool, and of sizes that name none. Default: `mm`.'
      - name: rotate
        in: query
        required: false
        schema:
          anyOf:
          - type: boolean
          - type: 'null'
          description: 'Whether a part may be turned, where its row does not say. Default: true, with a warning.'
          title: Rotate
        description: 'Whether a part may be turned, where its row does not say. Default: true, with a warning.'
      - name: stacking_cost
        in: query
        required: false
        schema:
          anyOf:
          - type: number
            maximum: 1000000000000000.0
            minimum: 0
          - type: 'null'
          description: Cost of each stack, for stocks that do not say.
          title: Stacking Cost
        description: Cost of each stack, for stocks that do not say.
      - name: min_used
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            maxLength: 100
          - type: 'null'
          description: The least length that the pieces of one roll or bar add up to, for stocks that do not say.
          title: Min Used
        description: The least length that the pieces of one roll or bar add up to, for stocks that do not say.
      - name: offcut_value
        in: query
        required: false
        schema:
          anyOf:
          - type: number
            minimum: 0
            exclusiveMaximum: 1
          - type: 'null'
          description: The share of its cost that a listed offcut earns back, for stocks that do not say.
          title: Offcut Value
        description: The share of its cost that a listed offcut earns back, for stocks that do not say.
      - name: column
        in: query
        required: false
        schema:
          type: array
          items:
            type: string
            maxLength: 100
          maxItems: 1000
          description: 'What a column of a parts list holds, whatever its header: `material:E`. The meanings are
            `name`,

            `quantity`, `length`, `width`, `thickness`, `material`, `grain`, `rotate` and `ignore`, and also

            `no_rotate`, `size`, `number`, `max_quantity`, `type`, `enabled`, `disabled` and `unit`.'
          default: []
          title: Column
        description: 'What a column of a parts list holds, whatever its header: `material:E`. The meanings are `name`,

          `quantity`, `length`, `width`, `thickness`, `material`, `grain`, `rotate` and `ignore`, and also

          `no_rotate`, `size`, `number`, `max_quantity`, `type`, `enabled`, `disabled` and `unit`.'
      - name: header_row
        in: query
        required: false
        schema:
          anyOf:
          - type: integer
            maximum: 1048576
            minimum: 0
          - type: 'null'
          description: 'The number of the header''s row, from 1. 0 says that there is none. Default: it is looked
            for.'
          title: Header Row
        description: 'The number of the header''s row, from 1. 0 says that there is none. Default: it is looked
          for.'
      - name: encoding
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            maxLength: 40
          - type: 'null'
          description: The code page of a CSV file that is not Unicode, such as `cp1250`.
          title: Encoding
        description: The code page of a CSV file that is not Unicode, such as `cp1250`.
      - name: decimal
        in: query
        required: false
        schema:
          anyOf:
          - enum:
            - point
            - comma
            type: string
          - type: 'null'
          description: The decimal mark, where the file's own numbers do not show it.
          title: Decimal
        description: The decimal mark, where the file's own numbers do not show it.
      - name: sheet
        in: query
        required: false
        schema:
          anyOf:
          - type: string
            maxLength: 200
          - type: 'null'
          description: The worksheet to read, where a workbook holds several pools or parts lists.
          title: Sheet
        description: The worksheet to read, where a workbook holds several pools or parts lists.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Preview'
        '401':
          description: Keys are set, and none of them was sent.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '503':
          description: The store is away or full, or the service is busy. Try again after `Retry-After` seconds.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: A browser sent this on behalf of another site, or the key may not do this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '408':
          description: The body stalled. Nothing was stored.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '413':
          description: The body, or what it unpacks to, is above the size limit, or needs too much memory.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '415':
          description: The Content-Encoding is not gzip.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '422':
          description: Bad input. Nothing was stored.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      requestBody:
        required: true
        content:
          multipart/form-data:
            schema:
              type: object
              properties:
                file:
                  type: string
                  format: binary
                  description: A CSV, xlsx or PTX file.
                stocks:
                  type: string
                  format: binary
                  description: A stock list for a parts list, as CSV or xlsx.
              required:
              - file
          application/octet-stream:
            schema:
              type: string
              format: binary
              description: A CSV, xlsx or PTX file.
      security:
      - bearer: []
      - basic: []
      - {}
  /v1/pools/{id}:
    get:
      tags:
      - pools
      summary: Get Pool
      description: The pool with all its patterns. A field that was left out of a pattern is left out here.
      operationId: get_pool
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
          description: The pool's id.
          title: Id
        description: The pool's id.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/StoredPool'
        '401':
          description: Keys are set, and none of them was sent.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '503':
          description: The store is away or full, or the service is busy. Try again after `Retry-After` seconds.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '404':
          description: There is no such job or pool, or it is not this key's.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '422':
          description: Bad input. Nothing was stored.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
      - bearer: []
      - basic: []
      - {}
    delete:
      tags:
      - pools
      summary: Delete Pool
      description: Forgets the pool. Jobs that were submitted on it still run.
      operationId: delete_pool
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
          description: The pool's id.
          title: Id
        description: The pool's id.
      responses:
        '204':
          description: Successful Response
        '401':
          description: Keys are set, and none of them was sent.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '503':
          description: The store is away or full, or the service is busy. Try again after `Retry-After` seconds.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: A browser sent this on behalf of another site, or the key may not do this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '404':
          description: There is no such job or pool, or it is not this key's.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '422':
          description: Bad input. Nothing was stored.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
      - bearer: []
      - basic: []
      - {}
  /v1/pools/{id}/patterns:
    post:
      tags:
      - pools
      summary: Add Patterns
      description: Adds all the patterns, or none. Sending one again is harmless; its id with other content is a
        409.
      operationId: add_patterns
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
          description: The pool's id.
          title: Id
        description: The pool's id.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PoolReceipt'
        '401':
          description: Keys are set, and none of them was sent.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '503':
          description: The store is away or full, or the service is busy. Try again after `Retry-After` seconds.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '404':
          description: There is no such job or pool, or it is not this key's.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '409':
          description: It conflicts with what is stored.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: A browser sent this on behalf of another site, or the key may not do this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '408':
          description: The body stalled. Nothing was stored.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '413':
          description: The body, or what it unpacks to, is above the size limit, or needs too much memory.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '415':
          description: The Content-Encoding is not gzip.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '422':
          description: Bad input. Nothing was stored.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/PatternBatch'
            example:
              patterns:
              - id: p8
                stock: birch
                elements:
                  side: 1
                  shelf: 9
                production_cost: 48
                stacking_cost: 15
      security:
      - bearer: []
      - basic: []
      - {}
  /v1/jobs/{id}/report:
    get:
      tags:
      - reports
      summary: Get Report
      description: The plan as a self-contained page, with its layouts and cuts. It refreshes while the job runs.
      operationId: get_report
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
          description: The job's id.
          title: Id
        description: The job's id.
      - name: page
        in: query
        required: false
        schema:
          type: integer
          minimum: 1
          description: A plan of very many pieces has further pages.
          default: 1
          title: Page
        description: A plan of very many pieces has further pages.
      responses:
        '200':
          description: Successful Response
          content:
            text/html:
              schema:
                type: string
        '401':
          description: Keys are set, and none of them was sent.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '503':
          description: The store is away or full, or the service is busy. Try again after `Retry-After` seconds.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '404':
          description: There is no such job or pool, or it is not this key's.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '422':
          description: Bad input. Nothing was stored.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
      - bearer: []
      - basic: []
      - {}
  /v1/jobs/{id}/plan.csv:
    get:
      tags:
      - reports
      summary: Get Cut List
      description: 'The cut list: one row for each run, and one column for each element. 409 when there is no plan.'
      operationId: get_cut_list
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
          description: The job's id.
          title: Id
        description: The job's id.
      - name: delimiter
        in: query
        required: false
        schema:
          enum:
          - comma
          - semicolon
          type: string
          description: Excel expects `semicolon` where the decimal mark is a comma.
          default: comma
          title: Delimiter
        description: Excel expects `semicolon` where the decimal mark is a comma.
      - name: form
        in: query
        required: false
        schema:
          enum:
          - wide
          - long
          type: string
          description: '`long` has a row for each element of each run, and stays small with many elements.'
          default: wide
          title: Form
        description: '`long` has a row for each element of each run, and stays small with many elements.'
      responses:
        '200':
          description: Successful Response
          content:
            text/csv:
              schema:
                type: string
        '401':
          description: Keys are set, and none of them was sent.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '503':
          description: The store is away or full, or the service is busy. Try again after `Retry-After` seconds.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '404':
          description: There is no such job or pool, or it is not this key's.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '409':
          description: It conflicts with what is stored.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '422':
          description: Bad input. Nothing was stored.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
      - bearer: []
      - basic: []
      - {}
  /v1/jobs/{id}/pieces.csv:
    get:
      tags:
      - reports
      summary: Get Pieces
      description: 'For labels: one row for each placed piece, with the `copies` to print. 409 when there is no
        plan.'
      operationId: get_pieces
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
          description: The job's id.
          title: Id
        description: The job's id.
      - name: delimiter
        in: query
        required: false
        schema:
          enum:
          - comma
          - semicolon
          type: string
          description: Excel expects `semicolon` where the decimal mark is a comma.
          default: comma
          title: Delimiter
        description: Excel expects `semicolon` where the decimal mark is a comma.
      - name: single
        in: query
        required: false
        schema:
          type: boolean
          description: One row for each piece of each sheet, for programs that print no copies.
          default: false
          title: Single
        description: One row for each piece of each sheet, for programs that print no copies.
      responses:
        '200':
          description: Successful Response
          content:
            text/csv:
              schema:
                type: string
        '401':
          description: Keys are set, and none of them was sent.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '503':
          description: The store is away or full, or the service is busy. Try again after `Retry-After` seconds.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '404':
          description: There is no such job or pool, or it is not this key's.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '409':
          description: It conflicts with what is stored.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '422':
          description: Bad input. Nothing was stored.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
      - bearer: []
      - basic: []
      - {}
  /v1/jobs/{id}/offcuts.csv:
    get:
      tags:
      - reports
      summary: Get Offcuts
      description: The usable leftovers, as a stock list for the next import. 409 when there is no plan.
      operationId: get_offcuts
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
          description: The job's id.
          title: Id
        description: The job's id.
      - name: delimiter
        in: query
        required: false
        schema:
          enum:
          - comma
          - semicolon
          type: string
          description: Excel expects `semicolon` where the decimal mark is a comma.
          default: comma
          title: Delimiter
        description: Excel expects `semicolon` where the decimal mark is a comma.
      responses:
        '200':
          description: Successful Response
          content:
            text/csv:
              schema:
                type: string
        '401':
          description: Keys are set, and none of them was sent.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '503':
          description: The store is away or full, or the service is busy. Try again after `Retry-After` seconds.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '404':
          description: There is no such job or pool, or it is not this key's.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '409':
          description: It conflicts with what is stored.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '422':
          description: Bad input. Nothing was stored.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
      - bearer: []
      - basic: []
      - {}
  /v1/jobs/{id}/plan.dxf:
    get:
      tags:
      - reports
      summary: Get Drawing
      description: The layouts at full size, for CAD. 409 when there is no plan, or no layout to draw.
      operationId: get_drawing
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
          description: The job's id.
          title: Id
        description: The job's id.
      - name: run
        in: query
        required: false
        schema:
          anyOf:
          - type: integer
            minimum: 1
          - type: 'null'
          description: Only this run of the plan, counted from 1.
          title: Run
        description: Only this run of the plan, counted from 1.
      responses:
        '200':
          description: Successful Response
          content:
            image/vnd.dxf:
              schema:
                type: string
        '401':
          description: Keys are set, and none of them was sent.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '503':
          description: The store is away or full, or the service is busy. Try again after `Retry-After` seconds.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '404':
          description: There is no such job or pool, or it is not this key's.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '409':
          description: It conflicts with what is stored.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '422':
          description: Bad input. Nothing was stored.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
      - bearer: []
      - basic: []
      - {}
  /v1/jobs/{id}/plan.ptx:
    get:
      tags:
      - reports
      summary: Get Saw File
      description: 'The plan for a panel saw. 409 when there is no plan, or when the format cannot hold it.


        The format was learnt from exports, and no saw has run these files: try one in the saw''s simulation first.'
      operationId: get_saw_file
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
          description: The job's id.
          title: Id
        description: The job's id.
      responses:
        '200':
          description: Successful Response
          content:
            application/octet-stream:
              schema:
                type: string
        '401':
          description: Keys are set, and none of them was sent.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '503':
          description: The store is away or full, or the service is busy. Try again after `Retry-After` seconds.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '404':
          description: There is no such job or pool, or it is not this key's.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '409':
          description: It conflicts with what is stored.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '422':
          description: Bad input. Nothing was stored.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
      - bearer: []
      - basic: []
      - {}
  /healthz:
    get:
      tags:
      - operations
      summary: Check Alive
      description: The API process answers.
      operationId: check_alive
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Health'
  /readyz:
    get:
      tags:
      - operations
      summary: Check Ready
      description: A job could be accepted now and, unless the API runs with `--workers 0`, a worker is up.
      operationId: check_ready
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Health'
        '503':
          description: The store is away or full, or the service is busy. Try again after `Retry-After` seconds.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
  /metrics:
    get:
      tags:
      - operations
      summary: Get Metrics
      description: Prometheus metrics. They count everybody's jobs, so a named key gets a 403.
      operationId: get_metrics
      responses:
        '200':
          description: Successful Response
          content:
            text/plain:
              schema:
                type: string
        '401':
          description: Keys are set, and none of them was sent.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: A browser sent this on behalf of another site, or the key may not do this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '503':
          description: The store is away or full, or the service is busy. Try again after `Retry-After` seconds.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
      - bearer: []
      - basic: []
      - {}
components:
  schemas:
    Column:
      properties:
        letter:
          type: string
          title: Letter
          description: 'As in a spreadsheet: A is the first column.'
        header:
          type: string
          title: Header
          description: Its header. Empty when it has none.
        meaning:
          anyOf:
          - type: string
          - type: 'null'
          title: Meaning
          description: What it was read as, in the words of the option `column`. Null when it was not read.
      type: object
      required:
      - letter
      - header
      - meaning
      title: Column
      description: A column of an imported table.
    EdgeTrim-Input:
      additionalProperties: false
      description: What is taken off each edge, its own cut included. A bar has only `left` and `right`.
      properties:
        left:
          description: 'At x = 0. Default: `0.0`.'
          maximum: 100000000.0
          minimum: 0
          title: Left
          type: number
        right:
          description: 'At the far end of the stock''s length. Default: `0.0`.'
          maximum: 100000000.0
          minimum: 0
          title: Right
          type: number
        bottom:
          description: 'At y = 0. Default: `0.0`.'
          maximum: 100000000.0
          minimum: 0
          title: Bottom
          type: number
        top:
          description: 'At the far side of the stock''s width. Default: `0.0`.'
          maximum: 100000000.0
          minimum: 0
          title: Top
          type: number
      title: EdgeTrim
      type: object
    EdgeTrim-Output:
      additionalProperties: false
      description: What is taken off each edge, its own cut included. A bar has only `left` and `right`.
      properties:
        left:
          default: 0.0
          description: At x = 0.
          maximum: 100000000.0
          minimum: 0
          title: Left
          type: number
        right:
          default: 0.0
          description: At the far end of the stock's length.
          maximum: 100000000.0
          minimum: 0
          title: Right
          type: number
        bottom:
          default: 0.0
          description: At y = 0.
          maximum: 100000000.0
          minimum: 0
          title: Bottom
          type: number
        top:
          default: 0.0
          description: At the far side of the stock's width.
          maximum: 100000000.0
          minimum: 0
          title: Top
          type: number
      required:
      - left
      - right
      - bottom
      - top
      title: EdgeTrim
      type: object
    Element:
      additionalProperties: false
      description: A kind of piece to be cut.
      properties:
        id:
          anyOf:
          - maxLength: 200
            minLength: 1
            type: string
          - type: number
          description: Your name for the element. A number is read as text.
          title: Id
        demand:
          description: Pieces ordered.
          maximum: 1000000000
          minimum: 0
          title: Demand
          type: integer
        volume:
          description: Length or area of one piece, in any unit. When left out it comes from the sizes, or else
            is 1.
          maximum: 1.0e+16
          minimum: 0
          title: Volume
          type: number
        max_demand:
          anyOf:
          - maximum: 1000000000
            minimum: 0
            type: integer
          - type: 'null'
          description: 'The most pieces that may be made. When null: no limit in `cover` mode, else `demand`.'
          title: Max Demand
        length:
          anyOf:
          - exclusiveMinimum: 0
            maximum: 100000000.0
            type: number
          - type: 'null'
          description: Its length, with at most six decimals.
          title: Length
        width:
          anyOf:
          - exclusiveMinimum: 0
            maximum: 100000000.0
            type: number
          - type: 'null'
          description: Its width. Null for a piece of a bar or roll.
          title: Width
        rotate:
          description: 'False keeps its length along the stock''s length (grain). Default: `true`.'
          title: Rotate
          type: boolean
        material:
          anyOf:
          - maxLength: 200
            minLength: 1
            type: string
          - type: number
          - type: 'null'
          description: It is cut only from stocks of the same material. Null matches only null.
          title: Material
        metadata:
          description: Your own JSON. An object of texts, such as a parts list's other columns, is shown on labels.
          title: Metadata
      required:
      - id
      - demand
      title: Element
      type: object
    Evaluation:
      properties:
        valid:
          type: boolean
          title: Valid
          description: False when the incumbent breaks a rule. A malformed request gets a 422 instead.
        cost:
          anyOf:
          - type: number
          - type: 'null'
          title: Cost
          description: Cost of the incumbent, if there is a valid one.
        production_cost:
          anyOf:
          - type: number
          - type: 'null'
          title: Production Cost
          description: Cost of its sheets.
        stacking_cost:
          anyOf:
          - type: number
          - type: 'null'
          title: Stacking Cost
          description: Cost of its stacks.
        offcut_credit:
          anyOf:
          - type: number
          - type: 'null'
          title: Offcut Credit
          description: What its offcuts earn. They are worked out from its layouts.
        violations:
          items:
            type: string
          type: array
          title: Violations
          description: The rules that the incumbent breaks.
          default: []
        stock_used:
          additionalProperties:
            type: integer
          type: object
          title: Stock Used
          description: Sheets that it uses, by stock id.
          default: {}
        surplus:
          additionalProperties:
            type: integer
          type: object
          title: Surplus
          description: Pieces that it makes beyond the demand, by element id.
          default: {}
        shortfall:
          additionalProperties:
            type: integer
          type: object
          title: Shortfall
          description: Pieces that it leaves unmade, by element id.
          default: {}
        warnings:
          items:
            type: string
          type: array
          title: Warnings
          description: Ordered elements that no pattern yields or that fit no stock, and doubtful patterns.
          default: []
      type: object
      required:
      - valid
      - cost
      - production_cost
      - stacking_cost
      - offcut_credit
      - violations
      - stock_used
      - surplus
      - shortfall
      - warnings
      title: Evaluation
      description: The verdict on a well-formed request and its incumbent.
    Fault:
      description: One thing that is wrong with a request.
      properties:
        pointer:
          description: 'Where: a JSON pointer into the body, a parameter''s name, or a cell of a table.'
          title: Pointer
          type: string
        detail:
          description: What is wrong, in your own ids.
          title: Detail
          type: string
      required:
      - pointer
      - detail
      title: Fault
      type: object
    Health:
      properties:
        status:
          type: string
          title: Status
          description: 'Always `ok`: any other state is a 503.'
          default: ok
      type: object
      required:
      - status
      title: Health
      description: A probe's answer.
    IncumbentRun:
      additionalProperties: false
      description: A run of your own plan. A run of a result can be sent back as it is.
      properties:
        pattern:
          anyOf:
          - maxLength: 200
            minLength: 1
            type: string
          - type: number
          description: The pattern's id. With `stock` and `layout`, it need not be in the pool.
          title: Pattern
        amount:
          description: Sheets to cut.
          maximum: 1000000000
          minimum: 0
          title: Amount
          type: integer
        removed:
          anyOf:
          - additionalProperties:
              maximum: 1000000
              minimum: 0
              type: integer
            type: object
          - type: 'null'
          description: Pieces left off each sheet, by element id (`trim` mode).
          title: Removed
        stacks:
          anyOf:
          - type: integer
          - type: 'null'
          description: 'Ignored: worked out anew.'
          title: Stacks
        elements:
          anyOf:
          - additionalProperties:
              type: integer
            type: object
          - type: 'null'
          description: 'Ignored: worked out anew.'
          title: Elements
        stock:
          anyOf:
          - type: string
          - type: number
          - type: 'null'
          description: The stock that `layout` lies on. Ignored for a pattern of the pool.
          title: Stock
        metadata:
          description: 'Ignored: taken from the pattern.'
          title: Metadata
        built:
          description: 'Ignored: true of every pattern that is not in the pool. Default: `false`.'
          title: Built
          type: boolean
        layout:
          anyOf:
          - items:
              $ref: '#/components/schemas/Placement-Input'
            type: array
          - type: 'null'
          description: Where each piece lies. It is checked. A pattern of the pool needs none.
          title: Layout
        offcuts:
          anyOf:
          - items:
              $ref: '#/components/schemas/Offcut'
            type: array
          - type: 'null'
          description: 'Ignored: worked out anew.'
          title: Offcuts
      required:
      - pattern
      - amount
      title: IncumbentRun
      type: object
    Job:
      properties:
        id:
          type: string
          title: Id
          description: The job's id.
        name:
          anyOf:
          - type: string
          - type: 'null'
          title: Name
          description: The request's `name`.
        status:
          type: string
          enum:
          - queued
          - running
          - done
          - failed
          - cancelled
          title: Status
          description: A job that finds no plan is `done`. `failed` is for faults of the service.
        attempt:
          type: integer
          title: Attempt
          description: How often a worker has started the job.
        method:
          type: string
          enum:
          - auto
          - ilp
          - greedy
          - pilot
          - beam
          title: Method
          description: The method asked for.
        demand_mode:
          type: string
          enum:
          - cover
          - exact
          - trim
          title: Demand Mode
          description: The request's demand mode.
        created_at:
          type: string
          format: date-time
          title: Created At
          description: When the job was accepted.
        started_at:
          anyOf:
          - type: string
            format: date-time
          - type: 'null'
          title: Started At
          description: When a worker first started it.
        finished_at:
          anyOf:
          - type: string
            format: date-time
          - type: 'null'
          title: Finished At
          description: When it ended.
        error:
          anyOf:
          - type: string
          - type: 'null'
          title: Error
          description: Why it failed.
        cost:
          anyOf:
          - type: number
          - type: 'null'
          title: Cost
          description: Cost of the best plan so far.
        priority:
          type: string
          enum:
          - high
          - normal
          - low
          title: Priority
          description: The request's priority.
          default: normal
        owner:
          anyOf:
          - type: string
          - type: 'null'
          title: Owner
          description: The name of the key that submitted it. Null for a key with no name, or with no key.
        result:
          anyOf:
          - $ref: '#/components/schemas/Result'
          - type: 'null'
          description: The result; while the job runs, the best so far.
      type: object
      required:
      - id
      - name
      - status
      - attempt
      - method
      - demand_mode
      - created_at
      - started_at
      - finished_at
      - error
      - cost
      - priority
      - owner
      - result
      title: Job
      description: A job and its best result so far.
    JobEvent:
      description: A change of a job's status, or a better plan or bound.
      properties:
        id:
          description: The job's id.
          title: Id
          type: string
        sequence:
          description: Counts the job's events from 1. It is also the event's SSE id.
          title: Sequence
          type: integer
        status:
          description: The job's status after the event.
          enum:
          - queued
          - running
          - done
          - failed
          - cancelled
          title: Status
          type: string
        attempt:
          description: How often a worker had started the job.
          title: Attempt
          type: integer
        cost:
          anyOf:
          - type: number
          - type: 'null'
          default: null
          description: Cost of the best plan after the event.
          title: Cost
        error:
          anyOf:
          - type: string
          - type: 'null'
          default: null
          description: Why the job failed.
          title: Error
        result:
          anyOf:
          - $ref: '#/components/schemas/Result'
          - type: 'null'
          default: null
          description: The result with its plan. Left out of an event that a newer one has already overtaken.
      required:
      - id
      - sequence
      - status
      - attempt
      - cost
      - error
      - result
      title: JobEvent
      type: object
    JobPage:
      properties:
        jobs:
          items:
            $ref: '#/components/schemas/JobSummary'
          type: array
          title: Jobs
          description: The jobs of this page.
        next_cursor:
          anyOf:
          - type: string
          - type: 'null'
          title: Next Cursor
          description: Pass it as `cursor` for the next page. Null on the last.
      type: object
      required:
      - jobs
      - next_cursor
      title: JobPage
      description: Jobs, newest first.
    JobRequest:
      additionalProperties: false
      description: A pool and how to merge it.
      properties:
        name:
          anyOf:
          - maxLength: 200
            minLength: 1
            type: string
          - type: number
          - type: 'null'
          description: Your name for the job, such as an order number. Jobs can be listed by it.
          title: Name
        pool:
          anyOf:
          - $ref: '#/components/schemas/Pool'
          - type: 'null'
          description: The pool, inline. Give this or `pool_id`.
        pool_id:
          anyOf:
          - maxLength: 200
            minLength: 1
            type: string
          - type: number
          - type: 'null'
          description: A stored pool, as it stands at submission. Give this or `pool`.
          title: Pool Id
        demands:
          additionalProperties:
            maximum: 1000000000
            minimum: 0
            type: integer
          description: Demands for this job, by element id, in place of the pool's. `max_demand` moves by as much.
          title: Demands
          type: object
        available:
          additionalProperties:
            anyOf:
            - maximum: 1000000000
              minimum: 0
              type: integer
            - type: 'null'
          description: Sheets on hand for this job, by stock id, in place of the pool's. Null is unlimited.
          title: Available
          type: object
        max_stack_size:
          anyOf:
          - maximum: 1000000000
            minimum: 1
            type: integer
          - type: 'null'
          description: 'Sheets cut at once. Unlimited when null: one setup for each run.'
          title: Max Stack Size
        demand_mode:
          description: '`cover`: at least the demand. `exact`: exactly the demand. `trim`: exactly, leaving pieces
            off. Default: `"cover"`.'
          enum:
          - cover
          - exact
          - trim
          title: Demand Mode
          type: string
        incumbent:
          anyOf:
          - items:
              $ref: '#/components/schemas/IncumbentRun'
            type: array
          - type: 'null'
          description: Your own plan. The result is never worse. One that breaks a rule is ignored, with a warning.
          title: Incumbent
        method:
          description: 'How to merge. `auto` gives the cheapest plans; the others are the published methods. Default:
            `"auto"`.'
          enum:
          - auto
          - ilp
          - greedy
          - pilot
          - beam
          title: Method
          type: string
        time_limit:
          description: 'Seconds of solving. Default: `10`.'
          exclusiveMinimum: 0
          maximum: 1000000000000000.0
          minimum: 0
          title: Time Limit
          type: number
        pilot_width:
          description: 'Choices that `pilot` completes at each step. Default: `30`.'
          maximum: 1000000000
          minimum: 1
          title: Pilot Width
          type: integer
        beam_width:
          description: 'Partial plans that `beam` keeps at each level. Default: `30`.'
          maximum: 1000000000
          minimum: 1
          title: Beam Width
          type: integer
        gap_limit:
          description: 'Stop when (cost - lower_bound) / cost is at most this: 0.01 is 1 %. Default: `0`.'
          maximum: 1000000000000000.0
          minimum: 0
          title: Gap Limit
          type: number
        iteration_limit:
          anyOf:
          - maximum: 1000000000
            minimum: 1
            type: integer
          - type: 'null'
          description: 'Stop after this many search moves (`auto`), steps (`pilot`), levels (`beam`) or nodes (`ilp`).

            With the same `seed` the plan is then always the same, if `time_limit` is not reached first.'
          title: Iteration Limit
        seed:
          description: 'Seed of the random choices. Default: `0`.'
          maximum: 9007199254740992
          minimum: 0
          title: Seed
          type: integer
        threads:
          anyOf:
          - maximum: 1000000000
            minimum: 1
            type: integer
          - type: 'null'
          description: Threads to use, up to the worker's share of cores, which is the default.
          title: Threads
        callback_url:
          anyOf:
          - maxLength: 2000
            type: string
          - type: 'null'
          description: Where the ended job is posted. The host must be on the operator's allow-list.
          title: Callback Url
        machine:
          anyOf:
          - $ref: '#/components/schemas/Machine-Input'
          - type: 'null'
          description: What can be cut, for an order with sizes.
        build:
          anyOf:
          - type: boolean
          - type: 'null'
          description: 'Whether to make new patterns. When null: if everything has sizes, and either the pool has
            no

            patterns or every stock has a `production_cost`.'
          title: Build
        prefer:
          anyOf:
          - enum:
            - offcuts
            - cuts
            type: string
          - type: 'null'
          description: 'Among plans of equal cost. `offcuts`: the most area in listed offcuts, in few large ones.

            `cuts`: the fewest cuts, a stack''s counted once.'
          title: Prefer
        priority:
          description: 'A free worker takes the oldest job of the highest priority. A running job is not interrupted.
            Default: `"normal"`.'
          enum:
          - high
          - normal
          - low
          title: Priority
          type: string
      title: JobRequest
      type: object
    JobSummary:
      properties:
        id:
          type: string
          title: Id
          description: The job's id.
        name:
          anyOf:
          - type: string
          - type: 'null'
          title: Name
          description: The request's `name`.
        status:
          type: string
          enum:
          - queued
          - running
          - done
          - failed
          - cancelled
          title: Status
          description: A job that finds no plan is `done`. `failed` is for faults of the service.
        attempt:
          type: integer
          title: Attempt
          description: How often a worker has started the job.
        method:
          type: string
          enum:
          - auto
          - ilp
          - greedy
          - pilot
          - beam
          title: Method
          description: The method asked for.
        demand_mode:
          type: string
          enum:
          - cover
          - exact
          - trim
          title: Demand Mode
          description: The request's demand mode.
        created_at:
          type: string
          format: date-time
          title: Created At
          description: When the job was accepted.
        started_at:
          anyOf:
          - type: string
            format: date-time
          - type: 'null'
          title: Started At
          description: When a worker first started it.
        finished_at:
          anyOf:
          - type: string
            format: date-time
          - type: 'null'
          title: Finished At
          description: When it ended.
        error:
          anyOf:
          - type: string
          - type: 'null'
          title: Error
          description: Why it failed.
        cost:
          anyOf:
          - type: number
          - type: 'null'
          title: Cost
          description: Cost of the best plan so far.
        priority:
          type: string
          enum:
          - high
          - normal
          - low
          title: Priority
          description: The request's priority.
          default: normal
        owner:
          anyOf:
          - type: string
          - type: 'null'
          title: Owner
          description: The name of the key that submitted it. Null for a key with no name, or with no key.
      type: object
      required:
      - id
      - name
      - status
      - attempt
      - method
      - demand_mode
      - created_at
      - started_at
      - finished_at
      - error
      - cost
      - priority
      - owner
      title: JobSummary
      description: A job without its result.
    Machine-Input:
      additionalProperties: false
      description: What the saw or slitter can cut. Lengths are in the unit of the pool's sizes.
      properties:
        kerf:
          description: 'The least gap that a cut leaves between pieces. None is needed at the trimmed edge. Default:
            `0.0`.'
          maximum: 100000000.0
          minimum: 0
          title: Kerf
          type: number
        edge_trim:
          anyOf:
          - maximum: 100000000.0
            minimum: 0
            type: number
          - $ref: '#/components/schemas/EdgeTrim-Input'
          description: 'Taken off every edge of a panel or both ends of a bar, its own cut included; or one for
            each edge. Default: `0.0`.'
          title: Edge Trim
        stages:
          anyOf:
          - maximum: 1000000
            minimum: 2
            type: integer
          - const: any
            type: string
          description: 'Stages of edge-to-edge cuts, each across the one before, after which every piece lies alone.

            Cutting waste off a lone piece is no stage. Default: `3`.'
          title: Stages
        first_cut:
          description: 'The side of the stock that the first cuts run along. Default: `"any"`.'
          enum:
          - any
          - length
          - width
          title: First Cut
          type: string
        max_pieces:
          anyOf:
          - maximum: 1000000000
            minimum: 1
            type: integer
          - type: 'null'
          description: The most pieces from one sheet or roll (knives). Unlimited when null.
          title: Max Pieces
        min_offcut:
          anyOf:
          - maximum: 100000000.0
            minimum: 0
            type: number
          - type: 'null'
          description: 'Leftovers with no side shorter than this are listed. When null, the shortest side of any
            element

            of that material.'
          title: Min Offcut
        min_offcut_length:
          description: 'The longer side of a listed leftover is at least this. Default: `0.0`.'
          maximum: 100000000.0
          minimum: 0
          title: Min Offcut Length
          type: number
        max_kinds:
          anyOf:
          - maximum: 1000000000
            minimum: 1
            type: integer
          - type: 'null'
          description: The most different elements from one sheet or roll. Unlimited when null.
          title: Max Kinds
      title: Machine
      type: object
    Machine-Output:
      additionalProperties: false
      description: What the saw or slitter can cut. Lengths are in the unit of the pool's sizes.
      properties:
        kerf:
          default: 0.0
          description: The least gap that a cut leaves between pieces. None is needed at the trimmed edge.
          maximum: 100000000.0
          minimum: 0
          title: Kerf
          type: number
        edge_trim:
          anyOf:
          - maximum: 100000000.0
            minimum: 0
            type: number
          - $ref: '#/components/schemas/EdgeTrim-Output'
          default: 0.0
          description: Taken off every edge of a panel or both ends of a bar, its own cut included; or one for each
            edge.
          title: Edge Trim
        stages:
          anyOf:
          - maximum: 1000000
            minimum: 2
            type: integer
          - const: any
            type: string
          default: 3
          description: 'Stages of edge-to-edge cuts, each across the one before, after which every piece lies alone.

            Cutting waste off a lone piece is no stage.'
          title: Stages
        first_cut:
          default: any
          description: The side of the stock that the first cuts run along.
          enum:
          - any
          - length
          - width
          title: First Cut
          type: string
        max_pieces:
          anyOf:
          - maximum: 1000000000
            minimum: 1
            type: integer
          - type: 'null'
          default: null
          description: The most pieces from one sheet or roll (knives). Unlimited when null.
          title: Max Pieces
        min_offcut:
          anyOf:
          - maximum: 100000000.0
            minimum: 0
            type: number
          - type: 'null'
          default: null
          description: 'Leftovers with no side shorter than this are listed. When null, the shortest side of any
            element

            of that material.'
          title: Min Offcut
        min_offcut_length:
          description: 'The longer side of a listed leftover is at least this. Default: `0.0`.'
          maximum: 100000000.0
          minimum: 0
          title: Min Offcut Length
          type: number
        max_kinds:
          anyOf:
          - maximum: 1000000000
            minimum: 1
            type: integer
          - type: 'null'
          description: The most different elements from one sheet or roll. Unlimited when null.
          title: Max Kinds
      required:
      - kerf
      - edge_trim
      - stages
      - first_cut
      - max_pieces
      - min_offcut
      title: Machine
      type: object
    Milestone:
      description: The best cost and bound at one moment of a merge.
      properties:
        seconds:
          description: Seconds since solving began.
          title: Seconds
          type: number
        cost:
          anyOf:
          - type: number
          - type: 'null'
          description: Cost of the best plan then.
          title: Cost
        lower_bound:
          anyOf:
          - type: number
          - type: 'null'
          description: The best bound then.
          title: Lower Bound
      required:
      - seconds
      - cost
      - lower_bound
      title: Milestone
      type: object
    Offcut:
      description: A usable leftover that the cuts of a layout free.
      properties:
        x:
          description: Distance along the stock's length, from its untrimmed corner.
          title: X
          type: number
        y:
          description: Distance along the stock's width. 0 on a bar.
          title: Y
          type: number
        length:
          description: Its size along the stock's length.
          title: Length
          type: number
        width:
          anyOf:
          - type: number
          - type: 'null'
          description: Its size along the stock's width. Null on a bar.
          title: Width
      required:
      - x
      - y
      - length
      title: Offcut
      type: object
    Pattern:
      additionalProperties: false
      description: One way to cut one sheet.
      properties:
        id:
          anyOf:
          - maxLength: 200
            minLength: 1
            type: string
          - type: number
          description: Your name for the pattern.
          title: Id
        stock:
          anyOf:
          - maxLength: 200
            minLength: 1
            type: string
          - type: number
          - type: 'null'
          description: The material it is cut from. Required when the pool lists `stocks`.
          title: Stock
        elements:
          additionalProperties:
            maximum: 1000000
            minimum: 0
            type: integer
          description: Pieces that one sheet yields, by element id.
          title: Elements
          type: object
        production_cost:
          description: Cost of each sheet.
          maximum: 1000000000000000.0
          minimum: 0
          title: Production Cost
          type: number
        stacking_cost:
          description: 'Cost of each stack: one machine setup. Default: `0`.'
          maximum: 1000000000000000.0
          minimum: 0
          title: Stacking Cost
          type: number
        removable:
          anyOf:
          - additionalProperties:
              maximum: 1000000
              minimum: 0
              type: integer
            type: object
          - type: 'null'
          description: In `trim` mode, the most pieces of each element that may be left off. Any when null, none
            when `{}`.
          title: Removable
        metadata:
          description: Your own JSON. It comes back untouched on the run.
          title: Metadata
        layout:
          anyOf:
          - items:
              $ref: '#/components/schemas/Placement-Input'
            type: array
          - type: 'null'
          description: Where each piece lies. It is checked, drawn, and returned on the run without the pieces left
            off.
          title: Layout
      required:
      - id
      - elements
      - production_cost
      title: Pattern
      type: object
    PatternBatch:
      additionalProperties: false
      description: Patterns to add to a stored pool.
      properties:
        patterns:
          description: The patterns. One that the pool already holds is skipped.
          items:
            $ref: '#/components/schemas/Pattern'
          title: Patterns
          type: array
      required:
      - patterns
      title: PatternBatch
      type: object
    Placement-Input:
      additionalProperties: false
      description: One piece on a sheet, by its corner nearest to the stock's untrimmed corner.
      properties:
        element:
          anyOf:
          - maxLength: 200
            minLength: 1
            type: string
          - type: number
          description: The element's id.
          title: Element
        x:
          description: Distance along the stock's length.
          maximum: 100000000.0
          minimum: -100000000.0
          title: X
          type: number
        y:
          description: 'Distance along the stock''s width. 0 on a bar. Default: `0.0`.'
          maximum: 100000000.0
          minimum: -100000000.0
          title: Y
          type: number
        rotated:
          description: 'Whether the piece''s length lies along the stock''s width. Default: `false`.'
          title: Rotated
          type: boolean
      required:
      - element
      - x
      title: Placement
      type: object
    Placement-Output:
      additionalProperties: false
      description: One piece on a sheet, by its corner nearest to the stock's untrimmed corner.
      properties:
        element:
          description: The element's id.
          maxLength: 200
          minLength: 1
          title: Element
          type: string
        x:
          description: Distance along the stock's length.
          maximum: 100000000.0
          minimum: -100000000.0
          title: X
          type: number
        y:
          default: 0.0
          description: Distance along the stock's width. 0 on a bar.
          maximum: 100000000.0
          minimum: -100000000.0
          title: Y
          type: number
        rotated:
          default: false
          description: Whether the piece's length lies along the stock's width.
          title: Rotated
          type: boolean
      required:
      - element
      - x
      - y
      - rotated
      title: Placement
      type: object
    Pool:
      additionalProperties: false
      description: An order and the patterns that a plan may use.
      properties:
        elements:
          description: What is ordered.
          items:
            $ref: '#/components/schemas/Element'
          title: Elements
          type: array
        stocks:
          description: The materials. When left out, there is one unlimited material.
          items:
            $ref: '#/components/schemas/Stock'
          title: Stocks
          type: array
        unit:
          anyOf:
          - enum:
            - mm
            - cm
            - m
            - in
            type: string
          - type: 'null'
          description: The unit of all sizes, for drawings and exports. Nothing is converted.
          title: Unit
        ptx:
          anyOf:
          - $ref: '#/components/schemas/PtxSource'
          - type: 'null'
          description: Set by the import of a PTX file. It has no effect on the plan.
        patterns:
          description: The patterns to choose from. May be left out when the order has sizes.
          items:
            $ref: '#/components/schemas/Pattern'
          title: Patterns
          type: array
      required:
      - elements
      title: Pool
      type: object
    PoolReceipt:
      properties:
        id:
          type: string
          title: Id
          description: Pass it as a job's `pool_id`.
        pattern_count:
          type: integer
          title: Pattern Count
          description: Patterns that the pool now holds.
        added:
          type: integer
          title: Added
          description: Patterns that this call added.
        warnings:
          items:
            type: string
          type: array
          title: Warnings
          description: What had to be assumed while reading a file. They come back on each job of the pool.
          default: []
        columns:
          items:
            $ref: '#/components/schemas/Column'
          type: array
          title: Columns
          description: How each column of a parts list was read. Left out for other pools.
        job:
          anyOf:
          - additionalProperties: true
            type: object
          - type: 'null'
          description: 'For a PTX file: a job request on this pool, with the file''s machine and plan. Post it as
            it is.'
      type: object
      required:
      - id
      - pattern_count
      - added
      - warnings
      title: PoolReceipt
      description: The state of a stored pool after a write.
    Preview:
      properties:
        kind:
          anyOf:
          - type: string
          - type: 'null'
          title: Kind
          description: '`parts`, `patterns` or `ptx`. Null when the file cannot be opened.'
        header_row:
          anyOf:
          - type: integer
          - type: 'null'
          title: Header Row
          description: The header's row. 0 when the table has none, and null when none was found.
        columns:
          items:
            $ref: '#/components/schemas/Column'
          type: array
          title: Columns
          description: How each column would be read.
          default: []
        rows:
          items:
            $ref: '#/components/schemas/PreviewRow'
          type: array
          title: Rows
          description: The first rows under the header; without one, the first of the file.
          default: []
        warnings:
          items:
            type: string
          type: array
          title: Warnings
          description: What the import would warn of.
          default: []
        errors:
          items:
            $ref: '#/components/schemas/Fault'
          type: array
          title: Errors
          description: Why the import would refuse the file. That it has no stock yet is not among them.
          default: []
      type: object
      required:
      - kind
      - header_row
      - columns
      - rows
      - warnings
      - errors
      title: Preview
      description: The top of a file as the import would read it, even where it would refuse the file.
    PreviewRow:
      properties:
        number:
          type: integer
          title: Number
          description: Its number, from 1.
        cells:
          items:
            type: string
          type: array
          title: Cells
          description: One for each column.
      type: object
      required:
      - number
      - cells
      title: PreviewRow
      description: A row of a table, as text.
    ProblemDetails:
      description: Why a call was refused.
      properties:
        type:
          default: about:blank
          description: 'Always `about:blank`: the status tells the kind.'
          title: Type
          type: string
        title:
          description: The HTTP status in words.
          title: Title
          type: string
        status:
          description: The HTTP status.
          title: Status
          type: integer
        detail:
          description: The cause.
          title: Detail
          type: string
        errors:
          default: []
          description: Each fault in the input, up to twenty.
          items:
            $ref: '#/components/schemas/Fault'
          title: Errors
          type: array
      required:
      - type
      - title
      - status
      - detail
      - errors
      title: ProblemDetails
      type: object
    PtxSource:
      additionalProperties: false
      description: Rows of a PTX file, each as its cells. `plan.ptx` writes them again, with the plan's counts.
      properties:
        encoding:
          description: 'The file''s code page, which `plan.ptx` keeps. Default: `"ascii"`.'
          maxLength: 40
          title: Encoding
          type: string
        general:
          description: The `HEADER`, `JOBS` and `NOTES` rows.
          items:
            items:
              type: string
            type: array
          title: General
          type: array
        parts:
          additionalProperties:
            items:
              items:
                type: string
              type: array
            type: array
          description: 'By element id: its `PARTS_REQ` row, and then its rows of information.'
          title: Parts
          type: object
        boards:
          additionalProperties:
            items:
              type: string
            type: array
          description: 'By stock id: its `BOARDS` row.'
          title: Boards
          type: object
        materials:
          additionalProperties:
            items:
              type: string
            type: array
          description: 'By material: its `MATERIALS` row.'
          title: Materials
          type: object
      title: PtxSource
      type: object
    Result:
      description: The best plan found, or why there is none.
      properties:
        outcome:
          description: '`optimal` and `infeasible` are proved. `feasible`: a valid plan. `unknown`: none was found.'
          enum:
          - optimal
          - feasible
          - infeasible
          - unknown
          title: Outcome
          type: string
        method:
          description: The method that ran.
          enum:
          - auto
          - ilp
          - greedy
          - pilot
          - beam
          title: Method
          type: string
        seconds:
          description: Seconds of solving.
          title: Seconds
          type: number
        cost:
          anyOf:
          - type: number
          - type: 'null'
          default: null
          description: Production plus stacking cost, less the offcut credit. Null without a plan.
          title: Cost
        production_cost:
          anyOf:
          - type: number
          - type: 'null'
          default: null
          description: Cost of the sheets.
          title: Production Cost
        stacking_cost:
          anyOf:
          - type: number
          - type: 'null'
          default: null
          description: Cost of the stacks.
          title: Stacking Cost
        offcut_credit:
          anyOf:
          - type: number
          - type: 'null'
          default: null
          description: What the listed offcuts earn, by their stocks' `offcut_value`.
          title: Offcut Credit
        lower_bound:
          anyOf:
          - type: number
          - type: 'null'
          default: null
          description: No plan from this pool costs less; when building, no plan that the machine could cut.
          title: Lower Bound
        gap:
          anyOf:
          - type: number
          - type: 'null'
          default: null
          description: (cost - lower_bound) / cost.
          title: Gap
        incumbent_cost:
          anyOf:
          - type: number
          - type: 'null'
          default: null
          description: Cost of your own plan, if you sent a valid one.
          title: Incumbent Cost
        improved:
          anyOf:
          - type: boolean
          - type: 'null'
          default: null
          description: Whether the plan is cheaper than your own. Null without a valid incumbent.
          title: Improved
        plan:
          anyOf:
          - items:
              $ref: '#/components/schemas/Run'
            type: array
          - type: 'null'
          default: null
          description: The runs in the order in which to cut them, verified against the request. Null without a
            plan.
          title: Plan
        partial_plan:
          anyOf:
          - items:
              $ref: '#/components/schemas/Run'
            type: array
          - type: 'null'
          default: null
          description: 'Without a plan: the best runs found that meet the order but for `shortfall`.'
          title: Partial Plan
        sheets:
          anyOf:
          - type: integer
          - type: 'null'
          default: null
          description: Sheets in the plan.
          title: Sheets
        stacks:
          anyOf:
          - type: integer
          - type: 'null'
          default: null
          description: Stacks in the plan.
          title: Stacks
        cuts:
          anyOf:
          - type: integer
          - type: 'null'
          default: null
          description: The saw's passes, a stack's counted once. Null unless every run has a layout.
          title: Cuts
        open_elements:
          anyOf:
          - type: integer
          - type: 'null'
          default: null
          description: 'The most elements that are begun and not yet complete during one run: the piles beside the
            saw.'
          title: Open Elements
        waste:
          anyOf:
          - type: number
          - type: 'null'
          default: null
          description: Share of the stock's volume that becomes no ordered piece, 0 to 1. Needs stock volumes.
          title: Waste
        stock_used:
          additionalProperties:
            type: integer
          default: {}
          description: Sheets that the plan, or else the partial plan, uses, by stock id.
          title: Stock Used
          type: object
        surplus:
          additionalProperties:
            type: integer
          default: {}
          description: Pieces made beyond the demand, by element id.
          title: Surplus
          type: object
        shortfall:
          additionalProperties:
            type: integer
          default: {}
          description: Pieces that `partial_plan` leaves unmade, by element id.
          title: Shortfall
          type: object
        prices:
          additionalProperties:
            type: number
          default: {}
          description: 'What one more piece of each element is worth (`auto`). A new pattern is promising when its

            pieces are worth more than a sheet of it costs.'
          title: Prices
          type: object
        stock_prices:
          additionalProperties:
            type: number
          default: {}
          description: What one more sheet of each scarce stock is worth (`auto`). Add it to a new pattern's cost.
          title: Stock Prices
          type: object
        history:
          default: []
          description: Cost and bound over time, in the latest attempt.
          items:
            $ref: '#/components/schemas/Milestone'
          title: History
          type: array
        warnings:
          default: []
          description: 'What you should know: an ignored incumbent, or why there is no plan.'
          items:
            type: string
          title: Warnings
          type: array
        machine:
          anyOf:
          - $ref: '#/components/schemas/Machine-Output'
          - type: 'null'
          description: The job's machine. Left out when the order has no sizes.
        prefer:
          anyOf:
          - enum:
            - offcuts
            - cuts
            type: string
          - type: 'null'
          description: The job's `prefer`, which also decides which way a sheet is cut first. Left out when null.
          title: Prefer
      required:
      - outcome
      - method
      - seconds
      - cost
      - production_cost
      - stacking_cost
      - offcut_credit
      - lower_bound
      - gap
      - incumbent_cost
      - improved
      - plan
      - partial_plan
      - sheets
      - stacks
      - cuts
      - open_elements
      - waste
      - stock_used
      - surplus
      - shortfall
      - prices
      - stock_prices
      - history
      - warnings
      title: Result
      type: object
    Run:
      description: A pattern, what is left off it, and how often it is cut.
      properties:
        pattern:
          description: The pattern's id.
          title: Pattern
          type: string
        amount:
          description: Sheets to cut.
          title: Amount
          type: integer
        stacks:
          description: Stacks that these sheets make.
          title: Stacks
          type: integer
        elements:
          additionalProperties:
            type: integer
          description: Pieces that one sheet of this run yields.
          title: Elements
          type: object
        removed:
          additionalProperties:
            type: integer
          default: {}
          description: Pieces of the pattern that are left off each sheet.
          title: Removed
          type: object
        stock:
          anyOf:
          - type: string
          - type: 'null'
          default: null
          description: The material, if the pool names materials.
          title: Stock
        metadata:
          default: null
          description: The pattern's `metadata`, untouched.
          title: Metadata
        built:
          description: 'True when the pattern is not in the pool. Left out when false. Default: `false`.'
          title: Built
          type: boolean
        layout:
          anyOf:
          - items:
              $ref: '#/components/schemas/Placement-Output'
            type: array
          - type: 'null'
          description: Where each piece lies. Left out when the pattern has no layout.
          title: Layout
        offcuts:
          anyOf:
          - items:
              $ref: '#/components/schemas/Offcut'
            type: array
          - type: 'null'
          description: The usable leftovers of each sheet. Present whenever `layout` is.
          title: Offcuts
      required:
      - pattern
      - amount
      - stacks
      - elements
      - removed
      - stock
      - metadata
      title: Run
      type: object
    Stock:
      additionalProperties: false
      description: A material that patterns are cut from.
      properties:
        id:
          anyOf:
          - maxLength: 200
            minLength: 1
            type: string
          - type: number
          description: Your name for the material.
          title: Id
        available:
          anyOf:
          - maximum: 1000000000
            minimum: 0
            type: integer
          - type: 'null'
          description: Sheets on hand. Unlimited when null.
          title: Available
        volume:
          anyOf:
          - maximum: 1.0e+16
            minimum: 0
            type: number
          - type: 'null'
          description: 'Length or area of one sheet, in the elements'' unit. Gives waste figures and pictures.

            When null it comes from the sizes.'
          title: Volume
        length:
          anyOf:
          - exclusiveMinimum: 0
            maximum: 100000000.0
            type: number
          - type: 'null'
          description: Its length before trimming, with at most six decimals.
          title: Length
        width:
          anyOf:
          - exclusiveMinimum: 0
            maximum: 100000000.0
            type: number
          - type: 'null'
          description: Its width before trimming. Null for a bar or roll.
          title: Width
        material:
          anyOf:
          - maxLength: 200
            minLength: 1
            type: string
          - type: number
          - type: 'null'
          description: It yields only elements of the same material. Null matches only null.
          title: Material
        production_cost:
          anyOf:
          - maximum: 1000000000000000.0
            minimum: 0
            type: number
          - type: 'null'
          description: 'Cost of each sheet of a built pattern. When null, its area (a bar''s length) over the largest

            stock''s.'
          title: Production Cost
        stacking_cost:
          description: 'Cost of each stack of a built pattern. Default: `0.0`.'
          maximum: 1000000000000000.0
          minimum: 0
          title: Stacking Cost
          type: number
        edge_trim:
          anyOf:
          - maximum: 100000000.0
            minimum: 0
            type: number
          - $ref: '#/components/schemas/EdgeTrim-Input'
          - type: 'null'
          description: Its own edge trim. When null, the machine's.
          title: Edge Trim
        kerf:
          anyOf:
          - maximum: 100000000.0
            minimum: 0
            type: number
          - type: 'null'
          description: Its own kerf. When null, the machine's.
          title: Kerf
        min_used:
          description: 'The pieces of one roll or bar add up to at least this length, kerf not counted. Not for
            panels. Default: `0.0`.'
          maximum: 100000000.0
          minimum: 0
          title: Min Used
          type: number
        offcut_value:
          description: 'The share of its cost that the area of a listed offcut earns back, from 0 to below 1. Default:
            `0.0`.'
          exclusiveMaximum: 1
          maximum: 1000000000000000.0
          minimum: 0
          title: Offcut Value
          type: number
        max_stack_size:
          anyOf:
          - maximum: 1000000000
            minimum: 1
            type: integer
          - type: 'null'
          description: Its own stack size. When null, the request's. Stocks that can yield the same element must
            agree.
          title: Max Stack Size
      required:
      - id
      title: Stock
      type: object
    StoredPool:
      properties:
        id:
          type: string
          title: Id
          description: The pool's id.
        pattern_count:
          type: integer
          title: Pattern Count
          description: Patterns that the pool holds.
        elements:
          items:
            $ref: '#/components/schemas/Element'
          type: array
          title: Elements
          description: What is ordered.
        stocks:
          items:
            $ref: '#/components/schemas/Stock'
          type: array
          title: Stocks
          description: The materials.
        unit:
          anyOf:
          - type: string
            enum:
            - mm
            - cm
            - m
            - in
          - type: 'null'
          title: Unit
          description: The unit of all sizes.
        ptx:
          anyOf:
          - $ref: '#/components/schemas/PtxSource'
          - type: 'null'
          description: The rows of the PTX file that it was imported from.
        patterns:
          items:
            $ref: '#/components/schemas/Pattern'
          type: array
          title: Patterns
          description: The patterns, in order of arrival.
      type: object
      required:
      - id
      - pattern_count
      - elements
      - stocks
      - patterns
      title: StoredPool
      description: A stored pool, whole.
  securitySchemes:
    bearer:
      type: http
      scheme: bearer
      description: An API key, if the operator has set keys.
    basic:
      type: http
      scheme: basic
      description: Any user name, and an API key as the password.
