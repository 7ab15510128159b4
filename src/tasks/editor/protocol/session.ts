// This module enforces the protocol's rule that requests are refused before `initialize` and after `shutdown`.
import { ErrorCodes, ResponseError } from 'vscode-languageserver';

export class ServerLifecycle {
  private state: 'new' | 'running' | 'ended' = 'new';

  get isRunning(): boolean {
    return this.state === 'running';
  }

  start(): void {
    if (this.state !== 'new')
      throw new ResponseError(ErrorCodes.InvalidRequest, 'the server has been initialized already');
    this.state = 'running';
  }

  end(): void {
    this.requireRunning();
    this.state = 'ended';
  }

  requireRunning(): void {
    if (this.state === 'new')
      throw new ResponseError(ErrorCodes.ServerNotInitialized, 'the server has not been initialized');
    if (this.state === 'ended')
      throw new ResponseError(ErrorCodes.InvalidRequest, 'the server has been shut down');
  }
}
