import { type Endpoint, endpoints, Failure } from '@bgpls/api';
import { z } from 'zod';

type JsonSchema = z.core.JSONSchema.JSONSchema;

/** An OpenAPI 3.1 document, made from the schemas that check requests and type the answers. */
export function openApiDocument(): object {
  const schemas: Record<string, unknown> = {};
  const convert = (schema: z.ZodType): JsonSchema => {
    const text = JSON.stringify(z.toJSONSchema(schema, { io: 'input' }));
    const {
      $schema: _,
      $defs,
      ...converted
    } = JSON.parse(text.replaceAll('"#/$defs/', '"#/components/schemas/'));
    Object.assign(schemas, $defs);
    return converted;
  };
  // Converted as an item, a named schema becomes a reference to a component.
  const content = (schema: z.ZodType, mediaType = 'application/json'): object => ({
    [mediaType]: { schema: convert(z.array(schema)).items },
  });

  const paths: Record<string, Record<string, object>> = {};
  for (const [name, endpoint] of Object.entries<Endpoint>(endpoints)) {
    const [method = '', path = ''] = name.toLowerCase().split(' ');
    paths[path] ??= {};
    paths[path][method] = {
      operationId: name.toLowerCase().replace(/\W+(\w)/g, (_, letter: string) => letter.toUpperCase()),
      summary: endpoint.summary,
      ...(method === 'post' || method === 'patch'
        ? { requestBody: { required: true, content: content(endpoint.input) } }
        : { parameters: parametersOf(convert(endpoint.input)) }),
      responses: {
        [endpoint.status ?? 200]: {
          description: 'Success',
          content: content(endpoint.output, endpoint.mediaType),
        },
        default: { description: 'A refusal or a failure', content: content(Failure) },
      },
    };
  }
  return {
    openapi: '3.1.0',
    info: {
      title: 'bgpls',
      version: '1',
      description: 'The collected topology, in the terms that people use.',
    },
    servers: [{ url: '/api/v1' }],
    security: [{ basic: [] }],
    paths,
    components: { schemas, securitySchemes: { basic: { type: 'http', scheme: 'basic' } } },
  };
}

function parametersOf({ properties = {}, required = [] }: JsonSchema): object[] {
  return Object.entries(properties).map(([name, property]) => {
    const { description, ...schema } = property as JsonSchema;
    return { name, in: 'query', required: required.includes(name), description, schema };
  });
}
