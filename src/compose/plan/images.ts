import { PropDiffError } from '../../errors.js';
import { endOfLog } from '../../targets/log-buffer.js';
import type { StartOptions } from '../../targets/pair.js';
import { runDocker } from '../docker/cli.js';
import type { Build, ComposeModel, Service } from '../model.js';
import type { Workspace } from '../workspace.js';

export interface Image {
  /** What Compose is told to run. */
  reference: string;
  /** What the user calls it. */
  label: string;
  digest: string;
  config: {
    Env?: string[] | null;
    Cmd?: string[] | null;
    Entrypoint?: string | string[] | null;
    ExposedPorts?: Record<string, unknown>;
    Healthcheck?: { Test?: string[]; Interval?: number; StartPeriod?: number; Retries?: number };
  };
}

/** Finds, pulls or builds each image once for both sides. It never moves a tag that the user already has. */
export class Images {
  private readonly provided = new Map<string, Promise<Image>>();
  private builds = 0;

  constructor(
    private readonly file: ComposeModel,
    private readonly workspace: Workspace,
    private readonly options: StartOptions,
  ) {}

  of(name: string, service: Service): Promise<Image> {
    // One service may run the image that another builds, under its `image:` or under Compose's default name.
    const builder = Object.entries(this.file.services).find(
      ([key, other]) => other.build && service.image === (other.image ?? `${this.file.name}-${key}`),
    );
    const build = service.build ?? builder?.[1].build;
    const key = JSON.stringify([service.image, build, service.platform]);
    const image = this.provided.get(key) ?? this.provide(name, { ...service, build });
    this.provided.set(key, image);
    return image;
  }

  /** Resolves when no pull or build is under way any more. */
  async settled(): Promise<void> {
    await Promise.allSettled(this.provided.values());
  }

  private async provide(name: string, service: Service): Promise<Image> {
    const { image = '', build, pull_policy: policy } = service;
    const present = image && policy !== 'build' ? await this.inspect(image, image) : undefined;
    if (present) return present;
    const reference = build ? await this.build(name, service, build) : await this.pull(name, service, image);
    const found = await this.inspect(reference, image || `${name} (built from source)`);
    if (!found) throw missing(name, reference, 'It was removed while the run started.');
    return found;
  }

  private async inspect(reference: string, label: string): Promise<Image | undefined> {
    try {
      const { Id, RepoDigests, Config } = await this.workspace.docker.getImage(reference).inspect();
      return { reference, label, digest: RepoDigests?.[0]?.split('@')[1] ?? Id, config: Config ?? {} };
    } catch (error) {
      // Also for a malformed name, which the pull then explains.
      if (typeof (error as { statusCode?: number }).statusCode === 'number') return undefined;
      throw error;
    }
  }

  private async pull(name: string, { platform, pull_policy: policy }: Service, image: string): Promise<string> {
    if (policy === 'never') throw missing(name, image, 'The service has pull_policy: never.');
    this.options.log.info({ image }, 'pulling an image');
    const flags = platform ? ['--platform', platform] : [];
    const { ok, output } = await runDocker(['pull', '--quiet', ...flags, '--', image], this.options.signal);
    if (!ok) throw missing(name, image, endOfLog(output));
    return image;
  }

  private async build(name: string, { platform }: Service, { tags, cache_to, ...build }: Build): Promise<string> {
    const { workspace, options } = this;
    const image = `${workspace.name}-build-${++this.builds}`;
    options.log.info({ service: name }, 'building an image');
    const service = { image, platform, build: { ...build, labels: { ...build.labels, ...workspace.labels } } };
    const file = await workspace.write(image, { services: { [name]: service }, secrets: this.file.secrets });
    const flags = [...workspace.composeOptions, '--project-name', image, '--file', file];
    const { ok, output } = await runDocker(['compose', ...flags, 'build'], options.signal);
    if (ok) return image;
    throw new PropDiffError('no-verdict', {
      title: `The image of the service ${name} could not be built`,
      detail: endOfLog(output),
      next: `Mend the build; "docker compose build ${name}" shows all of its output.`,
    });
  }
}

function missing(service: string, image: string, detail: string): PropDiffError {
  return new PropDiffError('no-verdict', {
    title: `The image ${image} of the service ${service} is missing and could not be pulled`,
    detail,
    next: 'Check its name and tag. Build or pull it first, or sign in with "docker login".',
  });
}
