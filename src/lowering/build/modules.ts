// Parses kernel files and finds what a top-level name refers to, through imports and re-exports.
import { readFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { parseSync, type ESTree } from 'vite';

export type Declaration =
  | ESTree.Function
  | ESTree.VariableDeclarator
  | ESTree.TSInterfaceDeclaration
  | ESTree.TSTypeAliasDeclaration;

export interface Definition {
  readonly module: Module;
  readonly name: string;
  readonly node: Declaration;
}

/** Something that kernels may not do. It learns its place from the innermost `Module.locate` around it. */
export class SubsetError extends Error {}

const nameOf = (node: ESTree.ModuleExportName): string => (node.type === 'Identifier' ? node.name : node.value);

export class Module {
  readonly path: string;
  readonly program: ESTree.Program;
  private readonly source: string;
  private readonly modules: Modules;
  private readonly declarations = new Map<string, Declaration>();
  /** Names that stand for another name, in this file or in the file `from`. */
  private readonly links = new Map<string, { name: string; from?: string }>();
  private readonly starExports: string[] = [];

  constructor(path: string, source: string, modules: Modules) {
    this.path = path;
    this.source = source;
    this.modules = modules;
    const { program, errors } = parseSync(path, source, { preserveParens: false });
    if (errors.length > 0) throw new Error(`${this.place(errors[0].labels[0]?.start ?? 0)}: ${errors[0].message}`);
    this.program = program;
    for (const statement of program.body) this.index(statement);
  }

  find(name: string): Definition | undefined {
    const node = this.declarations.get(name);
    if (node) return { module: this, name, node };
    const link = this.links.get(name);
    if (link) return (link.from ? this.import(link.from) : this).find(link.name);
    return this.starExports.map((from) => this.import(from).find(name)).find(Boolean);
  }

  /** Runs `work`, and blames `node` for a `SubsetError` that has no place yet. */
  locate<T>(node: ESTree.Span, work: () => T): T {
    try {
      return work();
    } catch (error) {
      throw error instanceof SubsetError ? new Error(`${this.place(node.start)}: ${error.message}`) : error;
    }
  }

  private place(offset: number): string {
    return `${this.path}:${this.source.slice(0, offset).split('\n').length}`;
  }

  private import(from: string): Module {
    if (!from.startsWith('.')) throw new SubsetError(`Kernels cannot use the package ${from}.`);
    return this.modules.load(resolve(dirname(this.path), from));
  }

  private index(statement: ESTree.Statement | ESTree.Directive): void {
    switch (statement.type) {
      case 'ImportDeclaration':
        for (const specifier of statement.specifiers) {
          if (specifier.type !== 'ImportSpecifier') continue;
          this.links.set(specifier.local.name, { name: nameOf(specifier.imported), from: statement.source.value });
        }
        break;
      case 'ExportNamedDeclaration':
        if (statement.declaration) this.index(statement.declaration);
        for (const { local, exported } of statement.specifiers) {
          const from = statement.source?.value;
          if (from || nameOf(local) !== nameOf(exported))
            this.links.set(nameOf(exported), { name: nameOf(local), from });
        }
        break;
      case 'ExportAllDeclaration':
        this.starExports.push(statement.source.value);
        break;
      case 'VariableDeclaration':
        for (const node of statement.kind === 'const' ? statement.declarations : []) {
          if (node.id.type === 'Identifier') this.declarations.set(node.id.name, node);
        }
        break;
      case 'FunctionDeclaration':
      case 'TSInterfaceDeclaration':
      case 'TSTypeAliasDeclaration':
        if (statement.id) this.declarations.set(statement.id.name, statement);
    }
  }
}

/** Each file is read once, when a name in it is first needed. */
export class Modules {
  readonly loaded = new Map<string, Module>();

  load(path: string, source?: string): Module {
    if (!this.loaded.has(path)) this.loaded.set(path, new Module(path, source ?? readFileSync(path, 'utf8'), this));
    return this.loaded.get(path)!;
  }
}
