import { getContainerRuntimeClient, type ContainerRuntimeClient } from 'testcontainers';
import { messageOf, PropDiffError } from '../../errors.js';
import { endOfLog } from '../../targets/log-buffer.js';
import { runDocker } from './cli.js';

export type Docker = ContainerRuntimeClient['container']['dockerode'];
export type Container = ReturnType<Docker['getContainer']>;

export interface DockerEngine {
  docker: Docker;
  /** The name under which this machine reaches ports that the engine publishes on every interface. */
  host: string;
}

let connecting: Promise<ContainerRuntimeClient> | undefined;

/** Asks the Docker client first: Testcontainers would pass over a dead DOCKER_HOST and take any other engine. */
export async function connectToDocker(signal: AbortSignal): Promise<DockerEngine> {
  const contextHost = process.env['DOCKER_HOST'] ? undefined : await hostOfContext(signal);
  // Compose would make containers on an engine that Testcontainers cannot see, and nothing would remove them.
  if (process.env['DOCKER_HOST']?.startsWith('ssh:') || /^(ssh|tcp):/.test(contextHost ?? '')) {
    throw new PropDiffError('no-verdict', {
      title: 'An engine behind SSH or a remote Docker context cannot be used',
      next: "Run prop-diff on the engine's machine, or set DOCKER_HOST to a unix:// or tcp:// address.",
    });
  }
  const version = await runDocker(['version', '--format', '{{.Server.Version}}'], signal);
  if (!version.ok) throw noEngine(endOfLog(version.output));
  try {
    const client = await (connecting ??= connectClient(contextHost));
    return { docker: client.container.dockerode, host: client.info.containerRuntime.host };
  } catch (error) {
    connecting = undefined;
    throw noEngine(`Testcontainers: ${messageOf(error)}`);
  }
}

async function hostOfContext(signal: AbortSignal): Promise<string | undefined> {
  const { stdout } = await runDocker(['context', 'inspect', '--format', '{{.Endpoints.docker.Host}}'], signal);
  return /^(unix|ssh|tcp):/.test(stdout) ? stdout.trim() : undefined;
}

/** Testcontainers knows no Docker contexts (Colima, OrbStack), and reads DOCKER_HOST once, when it connects. */
async function connectClient(contextHost: string | undefined): Promise<ContainerRuntimeClient> {
  if (contextHost) process.env['DOCKER_HOST'] = contextHost;
  try {
    return await getContainerRuntimeClient();
  } finally {
    if (contextHost) delete process.env['DOCKER_HOST'];
  }
}

function noEngine(detail: string): PropDiffError {
  return new PropDiffError('no-verdict', {
    title: 'No Docker engine answers',
    detail,
    next: 'Start Docker, or point DOCKER_HOST at an engine. Without Docker, use --model-cmd and --tested-cmd.',
  });
}
