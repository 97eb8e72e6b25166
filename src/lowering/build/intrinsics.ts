// The functions that are not inlined but become operations of their own: Math, and the accessors of flat buffers.
import { FIELD_FLOATS, layout, type Layout } from '../../math/records.ts';
import { finite } from '../fold.ts';
import { isName, MATH_FUNCTIONS, type Operand } from '../ir.ts';
import type { Builder } from './builder.ts';
import { SubsetError } from './modules.ts';
import { boolean, expect, number, numberOf, record, type Value } from './values.ts';

/** The field of an image that holds its memory. No TypeScript name can reach it. */
export const PIXELS_FIELD = '#pixels';

const AXES = ['x', 'y', 'z', 'w'];
const vector = (parts: Value[]): Value => record(parts.map((part, index) => [AXES[index], part]));

export function mathMember(builder: Builder, name: string): Value {
  const member: unknown = Math[name as keyof Math];
  if (typeof member === 'number') return number(member);
  if (typeof member !== 'function' || name === 'random') throw new SubsetError(`Kernels cannot use Math.${name}.`);
  const operator = MATH_FUNCTIONS.find((known) => known === name);
  const call = (args: Value[]): Value => {
    const operands = args.map(numberOf);
    if (!operands.some(isName)) return number(finite(member(...operands)));
    if (!operator) throw new SubsetError(`Kernels can use Math.${name} only on constants.`);
    if (operator === 'min' || operator === 'max')
      return number(operands.reduce((a, b) => builder.emit(operator, a, b)));
    return number(builder.emit(operator, ...operands));
  };
  return { type: 'intrinsic', call };
}

/** A GPU's compiler may assume that no comparison meets a NaN, so `Number.isFinite` is the one way to ask. */
export function numberMember(builder: Builder, name: string): Value {
  if (name !== 'isFinite') throw new SubsetError(`Kernels cannot use Number.${name}.`);
  return { type: 'intrinsic', call: ([value]) => boolean(builder.emit('isFinite', numberOf(value))) };
}

/** By their names in `records.ts` and `device-call.ts`. */
export function memoryAccessors(builder: Builder): Record<string, ((args: Value[]) => Value) | undefined> {
  const parts = (memory: string, fetched: Operand): Value[] =>
    AXES.map((_, index) => number(builder.emit('part', memory, fetched, index)));

  function slotParts(buffer: Value, slot: Operand): Value[] {
    const memory = expect(buffer, 'slots').name;
    return parts(memory, builder.emit('loadSlot', memory, slot));
  }

  function layoutOf(fields: Value): Layout {
    const typeOf = (field: Value): string =>
      expect(field.type === 'record' ? builder.field(field, 'type') : field, 'text').name;
    const types = builder.entries(expect(fields, 'record')).map(([name, field]) => [name, typeOf(field)]);
    return layout(Object.fromEntries(types));
  }

  function readRecord(description: Value, fetch: (offset: number, slots: number) => Value[]): Value {
    const { fields, offsets, slots } = layoutOf(builder.field(description, 'fields'));
    const floats = Array.from({ length: slots }, (_, offset) => fetch(offset, slots)).flat();
    return record(
      Object.entries(fields).map(([name, type]) => {
        const own = floats.slice(offsets[name], offsets[name] + FIELD_FLOATS[type]);
        return [name, type === 'float' ? own[0] : vector(own)];
      }),
    );
  }

  return {
    loadSlot: ([buffer, slot]) => vector(slotParts(buffer, numberOf(slot))),

    loadFloat: ([buffer, slot, index]) =>
      number(builder.emit('loadFloat', expect(buffer, 'slots').name, numberOf(slot), numberOf(index))),

    loadPixel([image, x, y]) {
      const memory = expect(builder.field(image, PIXELS_FIELD), 'pixels').name;
      return vector(
        parts(
          memory,
          builder.emit('loadPixel', memory, numberOf(x), numberOf(y), numberOf(builder.field(image, 'width'))),
        ),
      );
    },

    layout([fields]) {
      const { offsets, slots } = layoutOf(fields);
      const offsetValues = record(Object.entries(offsets).map(([name, offset]) => [name, number(offset)]));
      return record(Object.entries({ fields, offsets: offsetValues, slots: number(slots) }));
    },

    read: ([description, buffer, slot]) =>
      readRecord(description, (offset) => slotParts(buffer, builder.emit('+', numberOf(slot), offset))),

    callDevice([asked, answered, question, ...buffers]) {
      const numbers = Object.entries(layoutOf(builder.field(asked, 'fields')).fields).flatMap(([name, type]) => {
        const field = builder.field(question, name);
        return type === 'float' ? [field] : AXES.slice(0, FIELD_FLOATS[type]).map((axis) => builder.field(field, axis));
      });
      const memories = buffers.map((buffer) => expect(buffer, 'slots').name);
      const called = builder.emit('call', ...memories, ...numbers.map(numberOf));
      return readRecord(answered, (slot) =>
        AXES.map((_, index) => number(builder.emit('answer', called, 4 * slot + index))),
      );
    },

    readItem([description, buffer, start, index]) {
      const memory = expect(buffer, 'slots').name;
      return readRecord(description, (offset, stride) =>
        parts(memory, builder.emit('loadItem', memory, numberOf(start), numberOf(index), stride, offset)),
      );
    },
  };
}
