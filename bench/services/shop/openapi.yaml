openapi: 3.0.3
info:
  title: Shop API
  version: 2.3.0
paths:
  /customers:
    get:
      operationId: listCustomers
      parameters:
        - { name: q, in: query, description: Part of a username., schema: { type: string } }
        - $ref: '#/components/parameters/Limit'
        - $ref: '#/components/parameters/Offset'
      responses:
        '200':
          description: A page of customers, oldest first.
          content:
            application/json:
              schema:
                type: object
                properties:
                  items: { type: array, items: { $ref: '#/components/schemas/Customer' } }
                  total: { type: integer }
                  hasMore: { type: boolean }
    post:
      operationId: createCustomer
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: '#/components/schemas/NewCustomer' } } }
      responses:
        '201': { $ref: '#/components/responses/Customer' }
        '409': { $ref: '#/components/responses/Error' }
  /customers/{id}:
    parameters:
      - $ref: '#/components/parameters/Id'
    get:
      operationId: getCustomer
      responses:
        '200': { $ref: '#/components/responses/Customer' }
        '404': { $ref: '#/components/responses/Error' }
    patch:
      operationId: updateCustomer
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: '#/components/schemas/CustomerChanges' } } }
      responses:
        '200': { $ref: '#/components/responses/Customer' }
        '409': { $ref: '#/components/responses/Error' }
    delete:
      operationId: deleteCustomer
      responses:
        '204': { description: Deleted. }
        '409': { $ref: '#/components/responses/Error' }
  /customers/{id}/orders:
    parameters:
      - $ref: '#/components/parameters/Id'
    get:
      operationId: listCustomerOrders
      parameters:
        - { name: status, in: query, schema: { $ref: '#/components/schemas/OrderStatus' } }
      responses:
        '200':
          description: The customer's orders, oldest first.
          content: { application/json: { schema: { type: array, items: { $ref: '#/components/schemas/Order' } } } }
  /products:
    get:
      operationId: listProducts
      parameters:
        - { name: q, in: query, description: Part of a name., schema: { type: string } }
        - { name: tag, in: query, description: Any of these tags., schema: { type: array, items: { type: string } } }
        - name: filter
          in: query
          description: Exact matches.
          style: deepObject
          explode: true
          schema:
            type: object
            properties:
              sku: { type: string }
              name: { type: string }
        - { name: sort, in: query, schema: { type: string, enum: [name, price, weight] } }
        - $ref: '#/components/parameters/Limit'
        - $ref: '#/components/parameters/Offset'
      responses:
        '200':
          description: A page of products.
          content:
            application/json:
              schema:
                type: object
                properties:
                  items: { type: array, items: { $ref: '#/components/schemas/Product' } }
                  total: { type: integer }
                  hasMore: { type: boolean }
    post:
      operationId: createProduct
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: '#/components/schemas/NewProduct' } } }
      responses:
        '201': { $ref: '#/components/responses/Product' }
        '409': { $ref: '#/components/responses/Error' }
  /products/{id}:
    parameters:
      - $ref: '#/components/parameters/Id'
    get:
      operationId: getProduct
      responses:
        '200': { $ref: '#/components/responses/Product' }
        '404': { $ref: '#/components/responses/Error' }
    patch:
      operationId: updateProduct
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: '#/components/schemas/ProductChanges' } } }
      responses:
        '200': { $ref: '#/components/responses/Product' }
        '404': { $ref: '#/components/responses/Error' }
    delete:
      operationId: deleteProduct
      responses:
        '204': { description: Deleted. }
        '409': { $ref: '#/components/responses/Error' }
  /tags:
    get:
      operationId: listTags
      responses:
        '200':
          description: The tags in use.
          content:
            application/json:
              schema:
                type: object
                properties:
                  usage:
                    type: array
                    items:
                      type: object
                      properties:
                        tag: { type: string }
                        products: { type: integer }
  /orders:
    post:
      operationId: createOrder
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [customerId]
              properties:
                customerId: { type: integer }
                note: { type: string, maxLength: 200 }
      responses:
        '201': { $ref: '#/components/responses/Order' }
        '404': { $ref: '#/components/responses/Error' }
  /orders/{id}:
    parameters:
      - $ref: '#/components/parameters/Id'
    get:
      operationId: getOrder
      responses:
        '200': { $ref: '#/components/responses/Order' }
        '404': { $ref: '#/components/responses/Error' }
  /orders/{id}/items:
    parameters:
      - $ref: '#/components/parameters/Id'
    post:
      operationId: addOrderItem
      description: Reserves stock for an open order.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [productId, quantity]
              properties:
                productId: { type: integer }
                quantity: { type: integer, minimum: 1, maximum: 99 }
      responses:
        '200': { $ref: '#/components/responses/Order' }
        '409': { $ref: '#/components/responses/Error' }
  /orders/{id}/pay:
    parameters:
      - $ref: '#/components/parameters/Id'
    post:
      operationId: payOrder
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [method]
              properties:
                method: { type: string, enum: [card, transfer, voucher] }
      responses:
        '200': { $ref: '#/components/responses/Order' }
        '409': { $ref: '#/components/responses/Error' }
  /orders/{id}/ship:
    parameters:
      - $ref: '#/components/parameters/Id'
    post:
      operationId: shipOrder
      responses:
        '200': { $ref: '#/components/responses/Order' }
        '409': { $ref: '#/components/responses/Error' }
  /orders/{id}/deliver:
    parameters:
      - $ref: '#/components/parameters/Id'
    post:
      operationId: deliverOrder
      responses:
        '200': { $ref: '#/components/responses/Order' }
        '409': { $ref: '#/components/responses/Error' }
  /orders/{id}/refund:
    parameters:
      - $ref: '#/components/parameters/Id'
    post:
      operationId: refundOrder
      responses:
        '200': { $ref: '#/components/responses/Order' }
        '409': { $ref: '#/components/responses/Error' }
  /orders/{id}/cancel:
    parameters:
      - $ref: '#/components/parameters/Id'
    post:
      operationId: cancelOrder
      responses:
        '200': { $ref: '#/components/responses/Order' }
        '409': { $ref: '#/components/responses/Error' }
components:
  parameters:
    Id: { name: id, in: path, required: true, schema: { type: integer } }
    Limit: { name: limit, in: query, schema: { type: integer, minimum: 1, maximum: 100, default: 20 } }
    Offset: { name: offset, in: query, schema: { type: integer, minimum: 0, default: 0 } }
  responses:
    Customer:
      description: The customer.
      content: { application/json: { schema: { $ref: '#/components/schemas/Customer' } } }
    Product:
      description: The product.
      content: { application/json: { schema: { $ref: '#/components/schemas/Product' } } }
    Order:
      description: The order.
      content: { application/json: { schema: { $ref: '#/components/schemas/Order' } } }
    Error:
      description: The request was refused.
      content:
        application/json:
          schema:
            type: object
            properties:
              message: { type: string }
              requestId: { type: string }
  schemas:
    NewCustomer:
      type: object
      required: [username]
      properties:
        username: { type: string, minLength: 1, maxLength: 40 }
        email: { type: string, format: email }
        phone: { type: string, maxLength: 20, nullable: true }
        newsletter: { type: boolean, default: false }
    CustomerChanges:
      type: object
      properties:
        username: { type: string, minLength: 1, maxLength: 40 }
        email: { type: string, format: email }
        phone: { type: string, maxLength: 20, nullable: true }
        newsletter: { type: boolean }
    Customer:
      type: object
      properties:
        id: { type: integer }
        username: { type: string }
        email: { type: string, nullable: true }
        phone: { type: string, nullable: true }
        newsletter: { type: boolean }
        createdAt: { type: string, format: date-time }
    NewProduct:
      type: object
      required: [sku, name, price, stock]
      properties:
        sku: { type: string, minLength: 1, maxLength: 32 }
        name: { type: string, minLength: 1, maxLength: 120 }
        price: { type: number, minimum: 0.01, maximum: 10000 }
        stock: { type: integer, minimum: 0, maximum: 100000 }
        description: { type: string }
        weight: { type: integer, minimum: 1, description: In grams. }
        supplierCode: { type: integer, format: int64, minimum: 0 }
        tags: { type: array, items: { type: string, minLength: 1, maxLength: 30 } }
        active: { type: boolean, default: true }
        releasedAt: { type: string, format: date-time }
    ProductChanges:
      type: object
      properties:
        name: { type: string, minLength: 1, maxLength: 120 }
        price: { type: number, minimum: 0.01, maximum: 10000 }
        stock: { type: integer, minimum: 0, maximum: 100000 }
        description: { type: string }
        tags: { type: array, items: { type: string, minLength: 1, maxLength: 30 } }
        active: { type: boolean }
    Product:
      type: object
      properties:
        id: { type: integer }
        sku: { type: string }
        name: { type: string }
        price: { type: number }
        stock: { type: integer }
        description: { type: string }
        weight: { type: integer, nullable: true }
        supplierCode: { type: integer, format: int64, nullable: true }
        tags: { type: array, items: { type: string } }
        active: { type: boolean }
        releasedAt: { type: string, format: date-time, nullable: true }
        updatedAt: { type: string, format: date-time }
    OrderStatus: { type: string, enum: [open, paid, shipped, delivered, refunded, cancelled] }
    Order:
      type: object
      properties:
        id: { type: integer }
        customerId: { type: integer }
        status: { $ref: '#/components/schemas/OrderStatus' }
        note: { type: string, nullable: true }
        items:
          type: array
          items:
            type: object
            properties:
              productId: { type: integer }
              quantity: { type: integer }
              unitPrice: { type: number }
        subtotal: { type: number }
        tax: { type: number }
        shipping: { type: number }
        freeShippingFrom: { type: number }
        total: { type: number }
        refunded: { type: number }
        paymentMethod: { type: string, nullable: true }
        trackingCode: { type: string, nullable: true }
        createdAt: { type: string, format: date-time }
