// Reads the shape of a kernel's inputs from their type annotation.
import type { ESTree } from 'vite';
import type { Input } from '../ir.ts';
import type { Builder } from './builder.ts';
import { PIXELS_FIELD } from './intrinsics.ts';
import { SubsetError, type Module } from './modules.ts';
import { boolean, expect, number, record, unsupported, type Value } from './values.ts';

export class InputReader {
  readonly inputs: Input[] = [];
  private readonly builder: Builder;
  private readonly recordsPath: string;

  constructor(builder: Builder, recordsPath: string) {
    this.builder = builder;
    this.recordsPath = recordsPath;
  }

  valueOf(type: ESTree.TSType, module: Module, path: string[] = []): Value {
    return module.locate(type, () => {
      if (type.type === 'TSNumberKeyword') return number(this.add('number', path));
      if (type.type === 'TSBooleanKeyword') return boolean(this.builder.emit('!==', this.add('number', path), 0));
      if (type.type === 'TSTypeLiteral') return record(this.members(type.members, module, path));
      return type.type === 'TSTypeReference' ? this.named(type.typeName, module, path) : unsupported(type);
    });
  }

  private named(reference: ESTree.Node, from: Module, path: string[]): Value {
    const definition = reference.type === 'Identifier' ? from.find(reference.name) : undefined;
    if (definition?.module.path === this.recordsPath) {
      if (definition.name === 'Slots') return { type: 'slots', name: this.add('slots', path) };
      if (definition.name === 'Pixels') return this.image(path);
    }
    if (definition?.node.type === 'TSTypeAliasDeclaration')
      return this.valueOf(definition.node.typeAnnotation, definition.module, path);
    if (definition?.node.type !== 'TSInterfaceDeclaration') {
      throw new SubsetError('Inputs may hold only numbers, booleans, Slots, Pixels and plain interfaces.');
    }
    const { node, module } = definition;
    const inherited = node.extends.flatMap((base) =>
      this.builder.entries(expect(this.named(base.expression, module, path), 'record')),
    );
    return record([...inherited, ...this.members(node.body.body, module, path)]);
  }

  private members(members: ESTree.TSSignature[], module: Module, path: string[]): [string, Value][] {
    return members.map((member) =>
      module.locate(member, () => {
        if (member.type !== 'TSPropertySignature' || member.key.type !== 'Identifier' || !member.typeAnnotation)
          return unsupported(member);
        if (member.optional) throw new SubsetError('Inputs cannot be optional.');
        return [
          member.key.name,
          this.valueOf(member.typeAnnotation.typeAnnotation, module, [...path, member.key.name]),
        ];
      }),
    );
  }

  private image(path: string[]): Value {
    const sides = ['width', 'height'].map((side) => [side, number(this.add('number', [...path, side]))] as const);
    return record([...sides, [PIXELS_FIELD, { type: 'pixels', name: this.add('pixels', path) }]]);
  }

  private add(type: Input['type'], path: string[]): string {
    const name = `${type}${this.inputs.length}`;
    this.inputs.push({ name, type, path });
    return name;
  }
}
