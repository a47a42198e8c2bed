import type { IRenderMime, IRenderMimeRegistry } from '@jupyterlab/rendermime';

function descriptionIn(model: IRenderMime.IMimeModel, mime: string): string | undefined {
  const metadata = model.metadata[mime];
  const alt = typeof metadata === 'object' && metadata !== null && 'alt' in metadata ? metadata['alt'] : undefined;
  return typeof alt === 'string' ? alt : undefined;
}

function describing(renderer: IRenderMime.IRenderer, mime: string): IRenderMime.IRenderer {
  const render = renderer.renderModel.bind(renderer);
  renderer.renderModel = async model => {
    await render(model);
    const alt = descriptionIn(model, mime);
    if (alt !== undefined) {
      renderer.node.querySelector('img')?.setAttribute('alt', alt);
    }
  };
  return renderer;
}

/** JupyterLab's own renderers drop the `alt` of a figure's metadata, which is all that a screen reader has of it. */
export function describeFigures(renderers: IRenderMimeRegistry): void {
  for (const mime of ['image/svg+xml', 'image/png']) {
    const factory = renderers.getFactory(mime);
    if (factory !== undefined) {
      const createRenderer: typeof factory.createRenderer = options => describing(factory.createRenderer(options), mime);
      renderers.addFactory({ safe: factory.safe, mimeTypes: [mime], createRenderer }, renderers.getRank(mime));
    }
  }
}
