openapi: 3.0.3
info:
  title: Tracker API
  version: 1.8.0
  description: Projects, issues and time tracking. Results come in `data`; errors follow RFC 9457.
paths:
  /v1/users:
    post:
      operationId: create_user
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [email]
              properties:
                email: { type: string, format: email, maxLength: 254 }
                display_name: { type: string, nullable: true, maxLength: 80 }
      responses:
        '201': { $ref: '#/components/responses/User' }
        default: { $ref: '#/components/responses/Problem' }
  /v1/users/{user_id}:
    parameters:
      - { name: user_id, in: path, required: true, schema: { type: string } }
    get:
      operationId: get_user
      responses:
        '200': { $ref: '#/components/responses/User' }
        default: { $ref: '#/components/responses/Problem' }
    patch:
      operationId: update_user
      description: A user who is deactivated is taken off all unfinished issues.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                display_name: { type: string, nullable: true, maxLength: 80 }
                active: { type: boolean }
      responses:
        '200': { $ref: '#/components/responses/User' }
        default: { $ref: '#/components/responses/Problem' }
  /v1/projects:
    get:
      operationId: list_projects
      parameters:
        - $ref: '#/components/parameters/PageSize'
        - $ref: '#/components/parameters/Cursor'
      responses:
        '200':
          description: Projects, by slug.
          content:
            application/json:
              schema:
                type: object
                properties:
                  data: { type: array, items: { $ref: '#/components/schemas/Project' } }
                  meta: { $ref: '#/components/schemas/PageMeta' }
        default: { $ref: '#/components/responses/Problem' }
    post:
      operationId: create_project
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [slug, name]
              properties:
                slug: { $ref: '#/components/schemas/Slug' }
                name: { type: string, minLength: 1, maxLength: 80 }
                wip_limit: { $ref: '#/components/schemas/WipLimit' }
                required_approvals: { $ref: '#/components/schemas/RequiredApprovals' }
                budget_minutes: { $ref: '#/components/schemas/Budget' }
      responses:
        '201': { $ref: '#/components/responses/Project' }
        default: { $ref: '#/components/responses/Problem' }
  /v1/projects/{project_slug}:
    parameters:
      - $ref: '#/components/parameters/ProjectSlug'
    get:
      operationId: get_project
      responses:
        '200': { $ref: '#/components/responses/Project' }
        default: { $ref: '#/components/responses/Problem' }
    put:
      operationId: replace_project
      description: Replaces the settings. Those left out go back to their defaults.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [name]
              properties:
                name: { type: string, minLength: 1, maxLength: 80 }
                wip_limit: { $ref: '#/components/schemas/WipLimit' }
                required_approvals: { $ref: '#/components/schemas/RequiredApprovals' }
                budget_minutes: { $ref: '#/components/schemas/Budget' }
      responses:
        '200': { $ref: '#/components/responses/Project' }
        default: { $ref: '#/components/responses/Problem' }
    delete:
      operationId: delete_project
      responses:
        '204': { description: 'Deleted, with everything in it.' }
        default: { $ref: '#/components/responses/Problem' }
  /v1/projects/{project_slug}/labels:
    parameters:
      - $ref: '#/components/parameters/ProjectSlug'
    get:
      operationId: list_labels
      responses:
        '200':
          description: All labels, by name.
          content:
            application/json:
              schema:
                type: object
                properties:
                  data: { type: array, items: { $ref: '#/components/schemas/Label' } }
                  meta: { $ref: '#/components/schemas/Meta' }
        default: { $ref: '#/components/responses/Problem' }
  /v1/projects/{project_slug}/labels/{label_name}:
    parameters:
      - $ref: '#/components/parameters/ProjectSlug'
      - { name: label_name, in: path, required: true, schema: { type: string, minLength: 1, maxLength: 50 } }
    put:
      operationId: put_label
      description: Creates or replaces a label.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                color: { type: string, pattern: '^[0-9a-f]{6}$', default: ededed }
      responses:
        '200': { $ref: '#/components/responses/Label' }
        '201': { $ref: '#/components/responses/Label' }
        default: { $ref: '#/components/responses/Problem' }
    delete:
      operationId: delete_label
      responses:
        '204': { description: 'The label is gone from the project and its issues, or was never there.' }
        default: { $ref: '#/components/responses/Problem' }
  /v1/projects/{project_slug}/milestones:
    parameters:
      - $ref: '#/components/parameters/ProjectSlug'
    post:
      operationId: create_milestone
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [title]
              properties:
                title: { type: string, minLength: 1, maxLength: 80, description: Unique in the project. }
                due_at: { type: string, format: date-time, nullable: true }
      responses:
        '201': { $ref: '#/components/responses/Milestone' }
        default: { $ref: '#/components/responses/Problem' }
  /v1/projects/{project_slug}/milestones/{milestone_id}:
    parameters:
      - $ref: '#/components/parameters/ProjectSlug'
      - { name: milestone_id, in: path, required: true, schema: { type: string } }
    get:
      operationId: get_milestone
      responses:
        '200': { $ref: '#/components/responses/Milestone' }
        default: { $ref: '#/components/responses/Problem' }
    patch:
      operationId: update_milestone
      description: A milestone closes only when its issues are finished, and then takes no new ones.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                state: { type: string, enum: [open, closed] }
                due_at: { type: string, format: date-time, nullable: true }
      responses:
        '200': { $ref: '#/components/responses/Milestone' }
        default: { $ref: '#/components/responses/Problem' }
  /v1/projects/{project_slug}/issues:
    parameters:
      - $ref: '#/components/parameters/ProjectSlug'
    get:
      operationId: list_issues
      parameters:
        - { name: state, in: query, schema: { $ref: '#/components/schemas/IssueState' } }
        - { name: search, in: query, description: Part of a title., schema: { type: string } }
        - { name: order_by, in: query, schema: { type: string, enum: [number, priority, due_on], default: number } }
        - $ref: '#/components/parameters/PageSize'
        - $ref: '#/components/parameters/Cursor'
      responses:
        '200':
          description: A page of issues.
          content:
            application/json:
              schema:
                type: object
                properties:
                  data: { type: array, items: { $ref: '#/components/schemas/Issue' } }
                  meta: { $ref: '#/components/schemas/PageMeta' }
        default: { $ref: '#/components/responses/Problem' }
    post:
      operationId: create_issue
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [title]
              properties:
                title: { type: string, minLength: 1, maxLength: 200 }
                body: { type: string, maxLength: 10000 }
                priority: { $ref: '#/components/schemas/Priority' }
                labels: { $ref: '#/components/schemas/LabelNames' }
                assignee_id: { type: string, nullable: true }
                milestone_id: { type: string, nullable: true }
                due_on: { type: string, format: date, nullable: true }
                story_points: { type: integer, minimum: 0, maximum: 100, nullable: true }
                external_id: { type: integer, format: int64, description: Its id in the system it was imported from. }
      responses:
        '201': { $ref: '#/components/responses/Issue' }
        default: { $ref: '#/components/responses/Problem' }
  /v1/projects/{project_slug}/issues/{issue_number}:
    parameters:
      - $ref: '#/components/parameters/ProjectSlug'
      - $ref: '#/components/parameters/IssueNumber'
    get:
      operationId: get_issue
      responses:
        '200': { $ref: '#/components/responses/Issue' }
        default: { $ref: '#/components/responses/Problem' }
    patch:
      operationId: update_issue
      description: >
        An issue goes from open through in_progress and in_review to done, and may go back one state before it is done.
        Going back drops its approvals. An open issue may also be closed as wont_fix.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                state: { $ref: '#/components/schemas/IssueState' }
                title: { type: string, minLength: 1, maxLength: 200 }
                body: { type: string, maxLength: 10000 }
                priority: { $ref: '#/components/schemas/Priority' }
                labels: { $ref: '#/components/schemas/LabelNames' }
                assignee_id: { type: string, nullable: true }
                milestone_id: { type: string, nullable: true }
                due_on: { type: string, format: date, nullable: true }
                story_points: { type: integer, minimum: 0, maximum: 100, nullable: true }
      responses:
        '200': { $ref: '#/components/responses/Issue' }
        default: { $ref: '#/components/responses/Problem' }
    delete:
      operationId: delete_issue
      responses:
        '204': { description: Deleted. }
        default: { $ref: '#/components/responses/Problem' }
  /v1/projects/{project_slug}/issues/{issue_number}/approve:
    parameters:
      - $ref: '#/components/parameters/ProjectSlug'
      - $ref: '#/components/parameters/IssueNumber'
    post:
      operationId: approve_issue
      description: Any active user but the assignee may approve an issue that is in review, once.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [user_id]
              properties:
                user_id: { type: string }
      responses:
        '200': { $ref: '#/components/responses/Issue' }
        default: { $ref: '#/components/responses/Problem' }
  /v1/projects/{project_slug}/issues/{issue_number}/reopen:
    parameters:
      - $ref: '#/components/parameters/ProjectSlug'
      - $ref: '#/components/parameters/IssueNumber'
    post:
      operationId: reopen_issue
      description: Makes a finished issue open again, with no approvals.
      responses:
        '200': { $ref: '#/components/responses/Issue' }
        default: { $ref: '#/components/responses/Problem' }
  /v1/projects/{project_slug}/issues/{issue_number}/transfer:
    parameters:
      - $ref: '#/components/parameters/ProjectSlug'
      - $ref: '#/components/parameters/IssueNumber'
    post:
      operationId: transfer_issue
      description: Moves an open issue to another project. It gets a new number, and loses its labels and milestone.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [target_project]
              properties:
                target_project: { $ref: '#/components/schemas/Slug' }
      responses:
        '200': { $ref: '#/components/responses/Issue' }
        default: { $ref: '#/components/responses/Problem' }
  /v1/projects/{project_slug}/issues/{issue_number}/time_entries:
    parameters:
      - $ref: '#/components/parameters/ProjectSlug'
      - $ref: '#/components/parameters/IssueNumber'
    get:
      operationId: list_time_entries
      responses:
        '200':
          description: The time logged on an issue, oldest first.
          content:
            application/json:
              schema:
                type: object
                properties:
                  data: { type: array, items: { $ref: '#/components/schemas/TimeEntry' } }
                  meta: { $ref: '#/components/schemas/Meta' }
        default: { $ref: '#/components/responses/Problem' }
    post:
      operationId: create_time_entry
      description: Logs time on an unfinished issue.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [minutes]
              properties:
                minutes: { type: integer, minimum: 1, maximum: 1440 }
                note: { type: string, maxLength: 200 }
      responses:
        '201': { $ref: '#/components/responses/TimeEntry' }
        default: { $ref: '#/components/responses/Problem' }
  /v1/projects/{project_slug}/issues/{issue_number}/time_entries/{entry_id}:
    parameters:
      - $ref: '#/components/parameters/ProjectSlug'
      - $ref: '#/components/parameters/IssueNumber'
      - { name: entry_id, in: path, required: true, schema: { type: string } }
    delete:
      operationId: delete_time_entry
      responses:
        '204': { description: Deleted. }
        default: { $ref: '#/components/responses/Problem' }
components:
  parameters:
    ProjectSlug: { name: project_slug, in: path, required: true, schema: { $ref: '#/components/schemas/Slug' } }
    IssueNumber: { name: issue_number, in: path, required: true, schema: { type: integer, minimum: 1 } }
    PageSize: { name: page_size, in: query, schema: { type: integer, minimum: 1, maximum: 100, default: 25 } }
    Cursor: { name: cursor, in: query, description: From the previous page., schema: { type: string } }
  responses:
    User:
      description: The user.
      content:
        application/json:
          schema:
            type: object
            properties:
              data: { $ref: '#/components/schemas/User' }
              meta: { $ref: '#/components/schemas/Meta' }
    Project:
      description: The project.
      content:
        application/json:
          schema:
            type: object
            properties:
              data: { $ref: '#/components/schemas/Project' }
              meta: { $ref: '#/components/schemas/Meta' }
    Label:
      description: The label.
      content:
        application/json:
          schema:
            type: object
            properties:
              data: { $ref: '#/components/schemas/Label' }
              meta: { $ref: '#/components/schemas/Meta' }
    Milestone:
      description: The milestone.
      content:
        application/json:
          schema:
            type: object
            properties:
              data: { $ref: '#/components/schemas/Milestone' }
              meta: { $ref: '#/components/schemas/Meta' }
    Issue:
      description: The issue.
      content:
        application/json:
          schema:
            type: object
            properties:
              data: { $ref: '#/components/schemas/Issue' }
              meta: { $ref: '#/components/schemas/Meta' }
    TimeEntry:
      description: The time entry.
      content:
        application/json:
          schema:
            type: object
            properties:
              data: { $ref: '#/components/schemas/TimeEntry' }
              meta: { $ref: '#/components/schemas/Meta' }
    Problem:
      description: The request was refused.
      content:
        application/problem+json:
          schema:
            type: object
            properties:
              type: { type: string, format: uri }
              title: { type: string }
              status: { type: integer }
              detail: { type: string }
              instance: { type: string }
  schemas:
    Slug: { type: string, pattern: '^[a-z][a-z0-9-]{0,39}$' }
    WipLimit: { type: integer, minimum: 1, nullable: true, description: How many issues may be in progress at once. }
    RequiredApprovals: { type: integer, minimum: 0, maximum: 3, default: 1, description: Before an issue is done. }
    Budget: { type: integer, minimum: 0, nullable: true, description: The most time that may be logged in all. }
    IssueState: { type: string, enum: [open, in_progress, in_review, done, wont_fix] }
    Priority: { type: string, enum: [urgent, high, normal, low] }
    LabelNames: { type: array, maxItems: 20, items: { type: string }, description: Labels of the project. }
    Meta:
      type: object
      properties:
        request_id: { type: string }
    PageMeta:
      type: object
      properties:
        request_id: { type: string }
        next_cursor: { type: string, nullable: true }
    User:
      type: object
      properties:
        id: { type: string, example: usr_4fT9kQ2mXw7LpB }
        email: { type: string, format: email }
        display_name: { type: string, nullable: true }
        active: { type: boolean }
        created_at: { type: string, format: date-time }
    Project:
      type: object
      properties:
        slug: { $ref: '#/components/schemas/Slug' }
        name: { type: string }
        wip_limit: { $ref: '#/components/schemas/WipLimit' }
        required_approvals: { $ref: '#/components/schemas/RequiredApprovals' }
        budget_minutes: { $ref: '#/components/schemas/Budget' }
        open_issues: { type: integer }
        created_at: { type: string, format: date-time }
        url: { type: string, format: uri }
    Label:
      type: object
      properties:
        name: { type: string }
        color: { type: string }
    Milestone:
      type: object
      properties:
        id: { type: string, example: mls_Zc81hVn0RaK5ue }
        title: { type: string }
        state: { type: string, enum: [open, closed] }
        due_at: { type: string, format: date-time, nullable: true }
        open_issues: { type: integer }
        closed_issues: { type: integer }
        url: { type: string, format: uri }
    Issue:
      type: object
      properties:
        number: { type: integer, description: Counts from 1 in each project. }
        project_slug: { $ref: '#/components/schemas/Slug' }
        state: { $ref: '#/components/schemas/IssueState' }
        title: { type: string }
        body: { type: string }
        priority: { $ref: '#/components/schemas/Priority' }
        labels: { $ref: '#/components/schemas/LabelNames' }
        assignee_id: { type: string, nullable: true }
        milestone_id: { type: string, nullable: true }
        due_on: { type: string, format: date, nullable: true }
        story_points: { type: integer, nullable: true }
        external_id: { type: integer, format: int64, nullable: true }
        minutes_spent: { type: integer }
        approvals:
          type: array
          items:
            type: object
            properties:
              user_id: { type: string }
              approved_at: { type: string, format: date-time }
        created_at: { type: string, format: date-time }
        closed_at: { type: string, format: date-time, nullable: true }
        url: { type: string, format: uri }
    TimeEntry:
      type: object
      properties:
        id: { type: string, example: tme_7GdY3sNq6WjE0x }
        minutes: { type: integer }
        note: { type: string }
        created_at: { type: string, format: date-time }
