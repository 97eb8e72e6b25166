// Emits scalar statements, splitting variables that hold records into one variable for each scalar.
import { fold } from '../fold.ts';
import type { Block, Operand, Operator } from '../ir.ts';
import { SubsetError } from './modules.ts';
import { expect, isScalar, record, type RecordValue, type Scalar, type Value, type Variable } from './values.ts';

/** A place in the output, where variables can still be declared after later statements were emitted. */
export interface Position {
  readonly block: Block;
  readonly index: number;
}

export class Builder {
  block: Block = [];
  private names = 0;

  get position(): Position {
    return { block: this.block, index: this.block.length };
  }

  emit(operator: Operator, ...operands: Operand[]): Operand {
    const folded = fold(operator, operands);
    if (folded !== undefined) return folded;
    const name = this.newName();
    this.block.push(['let', name, operator, ...operands]);
    return name;
  }

  /** Runs `work` with the output going to `block`. */
  within<T>(block: Block, work: () => T): T {
    const outer = this.block;
    this.block = block;
    const result = work();
    this.block = outer;
    return result;
  }

  declare(initial: Value): Variable {
    const shape = this.mapScalars(initial, ({ operand }) => {
      const variable = this.newName();
      this.block.push(['var', variable, operand]);
      return variable;
    });
    return { type: 'variable', shape };
  }

  /** Declares a variable that can hold values like `example`, at an earlier position. */
  declareAt({ block, index }: Position, example: Value): Variable {
    const declarations: Block = [];
    const blank = this.within([], () => this.mapScalars(example, ({ type }) => (type === 'number' ? 0 : false)));
    const variable = this.within(declarations, () => this.declare(blank));
    block.splice(index, 0, ...declarations);
    return variable;
  }

  read(source: Value | Variable): Value {
    if (source.type !== 'variable') return source;
    return this.mapScalars(source.shape, ({ operand }) => {
      const name = this.newName();
      this.block.push(['get', name, operand as string]);
      return name;
    });
  }

  write({ shape }: Variable, value: Value): void {
    this.assign(shape, this.snapshot(value));
  }

  /** A copy that later assignments to the fields of `value` leave as it is. */
  snapshot(value: Value): Value {
    return this.mapScalars(value, ({ operand }) => operand);
  }

  field(source: Value, name: string): Value {
    const field = expect(source, 'record').fields.get(name);
    if (!field) throw new SubsetError(`This record has no field ${name}.`);
    return this.read(field);
  }

  entries({ fields }: RecordValue): [string, Value][] {
    return [...fields].map(([name, field]) => [name, this.read(field)]);
  }

  private assign(shape: Value, value: Value): void {
    if (isScalar(shape)) this.block.push(['set', shape.operand as string, expect(value, shape.type).operand]);
    else if (shape.type === 'record')
      for (const [name, field] of this.entries(shape)) this.assign(field, this.field(value, name));
    else if (!isSame(shape, value))
      throw new SubsetError(`A value of type ${shape.type} cannot be chosen or changed at run time.`);
  }

  private mapScalars(value: Value, convert: (scalar: Scalar) => Operand): Value {
    if (isScalar(value)) return { type: value.type, operand: convert(value) };
    return value.type === 'record'
      ? record(this.entries(value).map(([name, field]) => [name, this.mapScalars(field, convert)]))
      : value;
  }

  private newName(): string {
    return `V${(this.names++).toString(36)}`;
  }
}

const isSame = (a: Value, b: Value): boolean =>
  a === b || (a.type === 'text' && b.type === 'text' && a.name === b.name);
