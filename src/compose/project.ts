import { setTimeout as sleep } from 'node:timers/promises';
import { DockerComposeEnvironment, StartupCheckStrategy, type StartupStatus } from 'testcontainers';
import { messageOf, PropDiffError } from '../errors.js';
import { endOfLog } from '../targets/log-buffer.js';
import type { Container } from './docker/connect.js';
import { removeLabelled, type ResourceKind } from './docker/remove.js';
import { containerName } from './plan/isolate.js';
import type { PlannedService, StackPlan } from './plan/stack-plan.js';
import type { Workspace } from './workspace.js';

export interface Member {
  service: PlannedService;
  container: Container;
  /** `created`, `running`, `restarting`, `exited` and so on. */
  state: string;
  health: 'starting' | 'healthy' | 'unhealthy' | undefined;
  hasVolume: boolean;
}

const CANCEL_POLL_MS = 100;

/** Testcontainers removes a container that fails its wait, and the log with it. So the waiting is ours. */
class NoWait extends StartupCheckStrategy {
  override async checkStartupState(): Promise<StartupStatus> {
    return 'SUCCESS';
  }
}

/** The containers of one side. */
export class Project {
  private readonly label: string;
  private upping: Promise<unknown> | undefined;

  constructor(
    readonly plan: StackPlan,
    private readonly workspace: Workspace,
  ) {
    this.label = `com.docker.compose.project=${plan.project}`;
  }

  /** `docker compose up`, for the named services or all. Our labels do Ryuk's work, so its image is never needed. */
  async up(services?: string[]): Promise<void> {
    const { plan, workspace } = this;
    this.upping = new DockerComposeEnvironment(workspace.folder, plan.file)
      .withProjectName(plan.project)
      .withAutoCleanup(false)
      .withDefaultWaitStrategy(new NoWait())
      .withClientOptions({ composeOptions: workspace.composeOptions, commandOptions: ['--no-recreate'] })
      .up(services);
    try {
      await this.upping;
    } catch (cause) {
      const lines = messageOf(cause).split('\n');
      throw new PropDiffError('no-verdict', {
        title: `Compose could not start the ${plan.side} side`,
        detail: endOfLog(
          lines.filter((line) => !/^\s*(Container|Network|Volume) .*(ing|ed)\s*$/.test(line)).join('\n'),
        ),
        next: 'Mend the service that the message names. Note that bind mounts are read-only here.',
        cause,
      });
    } finally {
      this.upping = undefined;
    }
  }

  async members(): Promise<Member[]> {
    const { docker } = this.workspace;
    const listed = await docker.listContainers({ all: true, filters: { label: [this.label] } });
    return this.plan.services.flatMap((service) => {
      const found = listed.find(({ Labels }) => Labels['com.docker.compose.service'] === service.name);
      if (!found) return [];
      return {
        service,
        container: docker.getContainer(found.Id),
        state: found.State,
        health: /(starting|unhealthy|healthy)\)$/.exec(found.Status)?.[1] as Member['health'],
        hasVolume: found.Mounts.some(({ Type }) => Type === 'volume'),
      };
    });
  }

  container(service: string): Container {
    return this.workspace.docker.getContainer(containerName(this.plan.project, service));
  }

  /** Testcontainers cannot cancel an `up`. Taking its containers away makes Compose give up at its next step. */
  async cancelUp(): Promise<void> {
    while (this.upping) {
      await this.remove(['containers']);
      await sleep(CANCEL_POLL_MS);
    }
  }

  remove(kinds: ResourceKind[]): Promise<void> {
    return removeLabelled(this.workspace.docker, { label: this.label, kinds });
  }
}
