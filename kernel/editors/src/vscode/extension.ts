/**
 * Turns completion on. The Jupyter extension asks a kernel for completions only if its language is a key
 * of one setting. A default contributed for that setting would take the place of Jupyter's own, and end
 * completion for the languages there, whereas the user's settings are merged with it.
 */
import { ConfigurationTarget, type ExtensionContext, extensions, workspace } from 'vscode';

type Triggers = Record<string, string[]>;

const setting = 'completionTriggerCharacters';

async function turnCompletionOn(): Promise<void> {
  const jupyter = workspace.getConfiguration('jupyter');
  const { defaultValue, globalValue = {} } = jupyter.inspect<Triggers | string>(setting) ?? {};
  // There is no default until Jupyter is installed. Its early releases kept a string under this name.
  if (typeof defaultValue === 'object' && typeof globalValue === 'object' && !('lotka' in globalValue)) {
    await jupyter.update(setting, { ...globalValue, lotka: ['.', '\\'] }, ConfigurationTarget.Global);
  }
}

export async function activate(context: ExtensionContext): Promise<void> {
  context.subscriptions.push(extensions.onDidChange(turnCompletionOn));
  await turnCompletionOn();
}
