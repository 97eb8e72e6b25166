// The entities of an open IFC model, by the places of their attributes, which all of its versions share.
import type { IfcAPI } from './web-ifc.ts';

/** A reference, a number or a text comes in a box. */
type Attribute = null | undefined | number | string | { readonly value: Attribute } | readonly Attribute[];

const unboxed = (attribute: Attribute): Attribute =>
  typeof attribute === 'object' && attribute !== null && 'value' in attribute ? unboxed(attribute.value) : attribute;

export class Entities {
  readonly api: IfcAPI;
  readonly model: number;

  constructor(api: IfcAPI, model: number) {
    this.api = api;
    this.model = model;
  }

  /** Of just these types, such as `IfcSite`. */
  all(...types: string[]): number[] {
    return types.flatMap((type) => {
      const ids = this.api.GetLineIDsWithType(this.model, this.api.GetTypeCodeFromName(type.toUpperCase()));
      return Array.from({ length: ids.size() }, (_, i) => ids.get(i));
    });
  }

  typeOf(id: number): string {
    return this.api.GetNameFromTypeCode(this.api.GetLineType(this.model, id) as number);
  }

  text(id: number, place: number): string {
    const value = this.#attribute(id, place);
    return typeof value === 'string' ? value.trim() : '';
  }

  /** A number or a reference, or a list of them. Empty if it is not given. */
  numbers(id: number | undefined, place: number): number[] {
    const value = this.#attribute(id, place);
    return (Array.isArray(value) ? (value as Attribute[]) : [value])
      .map(unboxed)
      .map((each) => Number(each ?? NaN))
      .filter(Number.isFinite);
  }

  /** Takes entities out of a list of references. */
  keepOnly(id: number, place: number, keeps: (member: number) => boolean): void {
    const line = this.api.GetRawLineData(this.model, id);
    const members = line.arguments[place] as { value: number }[];
    line.arguments[place] = members.filter(({ value }) => keeps(value));
    this.api.WriteRawLineData(this.model, line);
  }

  #attribute(id: number | undefined, place: number): Attribute {
    if (id === undefined || !this.api.GetLineType(this.model, id)) return undefined;
    return unboxed(this.api.GetRawLineData(this.model, id).arguments[place] as Attribute);
  }
}
