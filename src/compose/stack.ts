import { isDown } from '../targets/is-down.js';
import type { StartOptions } from '../targets/pair.js';
import { waitForHttp } from '../targets/wait-for-http.js';
import { startServices, waitUntilSettled } from './bring-up.js';
import type { Warn } from './model.js';
import type { Member, Project } from './project.js';
import { Snapshots } from './snapshot/snapshots.js';
import { serviceFailure, throwIfFailed, whileWatching } from './start-failure.js';

/** One side under Compose: its life from start to crash and revival. */
export class Stack {
  url = '';
  /** The containers that were running when the side became ready. */
  running: Member[] = [];
  readonly snapshots: Snapshots;
  private startedAt = '';

  constructor(
    readonly project: Project,
    private readonly engineHost: string,
    private readonly warn: Warn,
  ) {
    this.snapshots = new Snapshots(project);
  }

  async start(startOptions: StartOptions): Promise<void> {
    await whileWatching(this.project, startOptions, async (options) => {
      await startServices(this.project, options);
      await Promise.all([this.waitForApp(options), this.snapshots.connect(options)]);
      await waitUntilSettled(this.project, options, this.warn);
    });
    await throwIfFailed(this.project);
    this.running = (await this.project.members()).filter(({ state }) => state === 'running');
  }

  /** Restarts the application and its workers, and starts whatever else has stopped. Files and volumes stay. */
  async restart(options: StartOptions): Promise<void> {
    const stopped = new Set((await this.project.members()).flatMap((it) => (it.state === 'exited' ? it.service : [])));
    const runsApp = ({ service }: Member): boolean => service.role === 'app' || service.role === 'worker';
    const others = this.running.filter((member) => !runsApp(member) && stopped.has(member.service));
    await Promise.all(others.map(({ container }) => container.start()));
    await Promise.all(this.running.filter(runsApp).map(({ container }) => container.restart({ t: 0 })));
    await whileWatching(this.project, options, (watched) => this.waitForApp(watched));
  }

  async recreate(options: StartOptions): Promise<void> {
    this.snapshots.disconnect();
    await this.project.remove(['containers', 'volumes']);
    await this.start(options);
    await this.snapshots.renew(options);
  }

  async hasCrashed(options: StartOptions): Promise<boolean> {
    const { side, app } = this.project.plan;
    // The port is asked first: Docker learns of an end some hundred milliseconds after the connections have dropped.
    if (await isDown(side, this.url, options)) return true;
    const { State } = await this.project.container(app.name).inspect();
    return State.Status !== 'running' || State.StartedAt !== this.startedAt;
  }

  private async waitForApp(options: StartOptions): Promise<void> {
    const { side, app, endpoint } = this.project.plan;
    const host = endpoint.ip === '0.0.0.0' ? this.engineHost : endpoint.ip;
    // Docker picks a new host port at every start, also when a restart policy causes it.
    const candidates = async (): Promise<string[]> => {
      const { NetworkSettings } = await this.project.container(endpoint.service).inspect();
      return (NetworkSettings.Ports?.[`${endpoint.port}/tcp`] ?? []).map(
        ({ HostPort }) => `http://${host}:${HostPort}`,
      );
    };
    const remote = /^(localhost|127\.)/.test(this.engineHost)
      ? ''
      : ` The engine is at ${this.engineHost}: if its loopback is not ours, set PROP_DIFF_PUBLISH_IP=0.0.0.0.`;
    const next = `It must listen on 0.0.0.0:${endpoint.port}. Give --port for another port, or raise --start-timeout.${remote}`;
    this.url = await waitForHttp(
      { side, candidates, timedOut: (finding) => serviceFailure(this.project, app.name, finding, next) },
      options,
    );
    this.startedAt = (await this.project.container(app.name).inspect()).State.StartedAt;
  }
}
