import type { JupyterFrontEnd, JupyterFrontEndPlugin } from '@jupyterlab/application';
import { type IEditorMimeTypeService, IEditorServices } from '@jupyterlab/codeeditor';
import { EditorExtensionRegistry, IEditorExtensionRegistry, IEditorLanguageRegistry } from '@jupyterlab/codemirror';
import { IRenderMimeRegistry } from '@jupyterlab/rendermime';

import type { Words } from '../grammar.ts';
import { describeFigures } from './figures.ts';
import { protectFromJupytext } from './jupytext.ts';
import { lotka } from './language.ts';
import { whileMagic } from './magic.ts';

/** Filled in by the build. */
declare const LOTKA_WORDS: Words;

const mime = 'text/x-lotka';

/**
 * The kernel and stored notebooks name Julia's mode, for front ends that lack this extension.
 * JupyterLab looks no further than that, so it is made to look at the language's name first.
 */
function preferLanguageName(service: IEditorMimeTypeService): void {
  const byMode = service.getMimeTypeByLanguage.bind(service);
  service.getMimeTypeByLanguage = info => (info.name === 'lotka' ? mime : byMode(info));
}

function activate(
  app: JupyterFrontEnd,
  languages: IEditorLanguageRegistry,
  extensions: IEditorExtensionRegistry,
  editors: IEditorServices,
): void {
  const support = lotka(LOTKA_WORDS);
  const alias = ['{lotka}', '{.lotka}']; // other marks of a fence
  languages.addLanguage({ name: 'lotka', alias, displayName: 'Lotka', mime, extensions: ['lotka'], support });
  app.docRegistry.addFileType({ name: 'lotka', displayName: 'Lotka', mimeTypes: [mime], extensions: ['.lotka'] });
  preferLanguageName(editors.mimeTypeService);
  extensions.addExtension({
    name: 'jupyterlab-lotka:magic',
    factory: ({ model }) => EditorExtensionRegistry.createImmutableExtension(whileMagic(support, model.sharedModel.getSource())),
  });
}

const plugin: JupyterFrontEndPlugin<void> = {
  id: 'jupyterlab-lotka:language',
  description: "Colours and indents Lotka's cells and files.",
  autoStart: true,
  requires: [IEditorLanguageRegistry, IEditorExtensionRegistry, IEditorServices],
  activate,
};

const notebooks: JupyterFrontEndPlugin<void> = {
  id: 'jupyterlab-lotka:notebooks',
  description: "Passes figures' descriptions to screen readers, and keeps Lotka's cells when Jupytext pairs a notebook.",
  autoStart: true,
  requires: [IRenderMimeRegistry],
  activate(app: JupyterFrontEnd, renderers: IRenderMimeRegistry) {
    describeFigures(renderers);
    protectFromJupytext(app.docRegistry);
  },
};

export default [plugin, notebooks];
