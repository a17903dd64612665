import { PropDiffError } from '../../errors.js';
import type { Service } from '../model.js';
import type { Image } from './images.js';

const USUAL_HTTP = [80, 8080, 3000, 8000, 5000, 4000];
/** TLS, debuggers, live reload, gRPC and metrics: chosen only when there is nothing else. */
const SELDOM_THE_API = [443, 8443, 9229, 5005, 5678, 2345, 35729, 50051, 9090, 9464];

/** The port on which the application speaks HTTP inside its container. */
export function containerPortOf(name: string, service: Service, image: Image): number {
  const tcp = (ports: (string | number)[]): number[] =>
    ports.filter((port) => !String(port).endsWith('/udp')).map((port) => parseInt(String(port)));
  const variable =
    service.environment?.['PORT'] ?? image.config.Env?.find((entry) => entry.startsWith('PORT='))?.slice(5);
  const fromVariable = /^\d+$/.test(variable ?? '') ? [Number(variable)] : [];
  const sources = [
    tcp((service.ports ?? []).map(({ target, protocol }) => `${target}/${protocol}`)),
    tcp(service.expose ?? []),
    fromVariable,
    tcp(Object.keys(image.config.ExposedPorts ?? {})),
  ];
  const likely = sources.map((ports) => ports.filter((port) => !SELDOM_THE_API.includes(port)));
  const ports = [...likely, ...sources].find((candidates) => candidates.length > 0) ?? [];
  const port = [...fromVariable, ...USUAL_HTTP].find((usual) => ports.includes(usual)) ?? ports[0];
  if (port !== undefined) return port;
  throw new PropDiffError('usage', {
    title: `Nothing says on which port the service ${name} listens`,
    detail: `It has no ports: or expose:, and the image ${image.label} has no EXPOSE.`,
    next: 'Give the port inside the container with --port.',
  });
}
