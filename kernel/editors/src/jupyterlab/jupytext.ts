import type { DocumentRegistry } from '@jupyterlab/docregistry';

/** As much of a notebook's model as is needed here. */
interface Notebook extends DocumentRegistry.IModel {
  getMetadata(key: 'language_info'): { name?: string } | undefined;
  getMetadata(key: 'jupytext'): { custom_language_magics?: string } | undefined;
  setMetadata(key: 'jupytext', value: object): void;
  metadataChanged: { connect(listener: () => void): boolean };
}

function nameLanguage(notebook: Notebook): void {
  const options = notebook.getMetadata('jupytext');
  const languages = options?.custom_language_magics?.split(',').filter(name => name !== '') ?? [];
  if (notebook.getMetadata('language_info')?.name === 'lotka' && !languages.includes('lotka')) {
    notebook.setMetadata('jupytext', { ...options, custom_language_magics: [...languages, 'lotka'].join(',') });
  }
}

/**
 * Jupytext takes a fence for prose unless it knows the language, so pairing would lose every cell.
 * A kernel cannot write a notebook's metadata, so this names Lotka there, as `lotka convert` does.
 */
export function protectFromJupytext(documents: DocumentRegistry): void {
  documents.addWidgetExtension('Notebook', {
    createNew(_, context) {
      const notebook = context.model as Notebook;
      void context.ready.then(() => {
        nameLanguage(notebook);
        // The kernel's reply comes later. Metadata is not changed from within a change to it.
        notebook.metadataChanged.connect(() => {
          queueMicrotask(() => {
            nameLanguage(notebook);
          });
        });
      });
    },
  });
}
