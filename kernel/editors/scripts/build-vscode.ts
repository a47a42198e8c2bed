/** Writes build/lotka.vsix: a zip of the extension's folder and the two XML files that describe it. */
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

import { strToU8, zipSync } from 'fflate';

import { indentWidth } from '../src/grammar.ts';
import { embeddedScope, fenceGrammar, languageConfiguration, magicGrammar, sourceGrammar } from '../src/vscode/language.ts';
import { bundle } from './bundle.ts';
import { readWords, root, version } from './project.ts';

const embeddedLanguages = { [embeddedScope]: 'lotka' };

const manifest = {
  name: 'lotka',
  publisher: 'lotka',
  version,
  displayName: 'Lotka',
  description: "Colours and indents Lotka's cells and files, and turns on completion in its notebooks.",
  categories: ['Programming Languages'],
  icon: 'logo.png',
  engines: { vscode: '^1.85.0' },
  main: './extension.js',
  activationEvents: ['onLanguage:lotka'],
  capabilities: { untrustedWorkspaces: { supported: true }, virtualWorkspaces: true },
  contributes: {
    languages: [
      {
        id: 'lotka',
        aliases: ['Lotka'],
        extensions: ['.lotka'],
        configuration: './language-configuration.json',
        icon: { light: './logo.png', dark: './logo.png' },
      },
    ],
    grammars: [
      { path: './source.json', scopeName: 'source.lotka', language: 'lotka' },
      { path: './fence.json', scopeName: fenceGrammar.scopeName, injectTo: ['text.html.markdown'], embeddedLanguages },
      { path: './magic.json', scopeName: magicGrammar.scopeName, injectTo: ['source.python'], embeddedLanguages },
    ],
    configurationDefaults: {
      // Greek letters are ordinary names, not look-alikes to be warned of.
      '[lotka]': { 'editor.tabSize': indentWidth, 'editor.insertSpaces': true, 'editor.unicodeHighlight.ambiguousCharacters': false },
    },
  },
};

const packageManifest = `<?xml version="1.0" encoding="utf-8"?>
<PackageManifest Version="2.0.0" xmlns="http://schemas.microsoft.com/developer/vsx-schema/2011">
  <Metadata>
    <Identity Language="en-US" Id="${manifest.name}" Version="${version}" Publisher="${manifest.publisher}"/>
    <DisplayName>${manifest.displayName}</DisplayName>
    <Description>${manifest.description}</Description>
    <Icon>extension/${manifest.icon}</Icon>
  </Metadata>
  <Installation><InstallationTarget Id="Microsoft.VisualStudio.Code"/></Installation>
  <Assets><Asset Type="Microsoft.VisualStudio.Code.Manifest" Path="extension/package.json" Addressable="true"/></Assets>
</PackageManifest>
`;

const contentTypes = `<?xml version="1.0" encoding="utf-8"?>
<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">
  <Default Extension=".js" ContentType="application/javascript"/>
  <Default Extension=".json" ContentType="application/json"/>
  <Default Extension=".png" ContentType="image/png"/>
  <Default Extension=".vsixmanifest" ContentType="text/xml"/>
</Types>
`;

const compiled = join(root, 'build', 'vscode');
await bundle({
  target: 'node',
  entry: './src/vscode/extension.ts',
  externals: { vscode: 'commonjs vscode' },
  output: { path: compiled, filename: 'extension.js', library: { type: 'commonjs2' } },
});

const words = readWords();
const json = (value: object) => strToU8(JSON.stringify(value, null, 2) + '\n');
const files = {
  '[Content_Types].xml': strToU8(contentTypes),
  'extension.vsixmanifest': strToU8(packageManifest),
  'extension/package.json': json(manifest),
  'extension/extension.js': readFileSync(join(compiled, 'extension.js')),
  'extension/logo.png': readFileSync(join(root, '..', 'logo', 'logo-64x64.png')),
  'extension/language-configuration.json': json(languageConfiguration(words)),
  'extension/source.json': json(sourceGrammar(words)),
  'extension/fence.json': json(fenceGrammar),
  'extension/magic.json': json(magicGrammar),
};
// A fixed date, so that the same source gives the same bytes.
writeFileSync(join(root, 'build', 'lotka.vsix'), zipSync(files, { mtime: new Date(2000, 0, 1) }));
