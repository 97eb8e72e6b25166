// Writes small STEP and IGES files.

type Point = readonly number[];

export interface StepProduct {
  readonly definition: string;
  readonly representation: string;
  readonly origin: string;
}

const reals = (values: Point): string => values.map((value) => value.toFixed(6)).join(',');

export class StepBuilder {
  readonly #entities: string[] = [];
  readonly #styled: string[] = [];
  readonly #application = this.add("APPLICATION_CONTEXT('design')");
  readonly millimetres = this.#context(this.add('(LENGTH_UNIT() NAMED_UNIT(*) SI_UNIT(.MILLI.,.METRE.))'));

  /** Gives the reference to it. */
  add(entity: string): string {
    return `#${this.#entities.push(entity)}`;
  }

  inches(): string {
    const measure = this.add(
      `LENGTH_MEASURE_WITH_UNIT(LENGTH_MEASURE(2.54),${this.add('(LENGTH_UNIT() NAMED_UNIT(*) SI_UNIT(.CENTI.,.METRE.))')})`,
    );
    return this.#context(
      this.add(
        `(CONVERSION_BASED_UNIT('INCH',${measure}) LENGTH_UNIT() NAMED_UNIT(${this.add('DIMENSIONAL_EXPONENTS(1.,0.,0.,0.,0.,0.,0.)')}))`,
      ),
    );
  }

  axes(origin: Point = [0, 0, 0], z: Point = [0, 0, 1], x: Point = [1, 0, 0]): string {
    return this.add(
      `AXIS2_PLACEMENT_3D('',${this.#point(origin)},${this.add(`DIRECTION('',(${reals(z)}))`)},${this.add(`DIRECTION('',(${reals(x)}))`)})`,
    );
  }

  /** A cone, or with equal radii a cylinder, that stands on z = 0. */
  peg(bottom: number, top: number, height: number): { solid: string; lid: string } {
    const [lower, upper] = [
      [bottom, 0],
      [top, height],
    ].map(([radius, z]) => {
      const vertex = this.add(`VERTEX_POINT('',${this.#point([radius, 0, z])})`);
      return this.add(
        `EDGE_CURVE('',${vertex},${vertex},${this.add(`CIRCLE('',${this.axes([0, 0, z])},${reals([radius])})`)},.T.)`,
      );
    });
    const bound = (edge: string, sense: string): string =>
      this.add(
        `FACE_BOUND('',${this.add(`EDGE_LOOP('',(${this.add(`ORIENTED_EDGE('',*,*,${edge},${sense})`)}))`)},.T.)`,
      );
    const face = (bounds: string[], surface: string, sense: string): string =>
      this.add(`ADVANCED_FACE('',(${bounds.join()}),${this.add(surface)},${sense})`);
    const slope = Math.atan((top - bottom) / height);
    const wall =
      slope === 0
        ? `CYLINDRICAL_SURFACE('',${this.axes()},${reals([bottom])})`
        : `CONICAL_SURFACE('',${this.axes()},${reals([bottom])},${slope.toFixed(12)})`;
    const lid = face([bound(upper, '.T.')], `PLANE('',${this.axes([0, 0, height])})`, '.T.');
    const faces = [
      lid,
      face([bound(lower, '.F.')], `PLANE('',${this.axes()})`, '.F.'),
      face([bound(lower, '.T.'), bound(upper, '.F.')], wall, '.T.'),
    ];
    return { solid: this.#solid(faces), lid };
  }

  ring(major: number, minor: number): string {
    const loop = this.add(`VERTEX_LOOP('',${this.add(`VERTEX_POINT('',${this.#point([major + minor, 0, 0])})`)})`);
    return this.#solid([
      this.add(
        `ADVANCED_FACE('',(${this.add(`FACE_BOUND('',${loop},.T.)`)}),${this.add(`TOROIDAL_SURFACE('',${this.axes()},${reals([major, minor])})`)},.T.)`,
      ),
    ]);
  }

  product(name: string, items: readonly string[] = [], context = this.millimetres): StepProduct {
    const product = this.add(
      `PRODUCT('id','${name}','',(${this.add(`PRODUCT_CONTEXT('',${this.#application},'mechanical')`)}))`,
    );
    const stage = this.add(`PRODUCT_DEFINITION_CONTEXT('part definition',${this.#application},'design')`);
    const definition = this.add(
      `PRODUCT_DEFINITION('design','',${this.add(`PRODUCT_DEFINITION_FORMATION('','',${product})`)},${stage})`,
    );
    const origin = this.axes();
    const representation = this.add(`SHAPE_REPRESENTATION('',(${[origin, ...items].join()}),${context})`);
    this.add(
      `SHAPE_DEFINITION_REPRESENTATION(${this.add(`PRODUCT_DEFINITION_SHAPE('','',${definition})`)},${representation})`,
    );
    return { definition, representation, origin };
  }

  usage(parent: StepProduct, child: StepProduct): string {
    return this.add(`NEXT_ASSEMBLY_USAGE_OCCURRENCE('','','',${parent.definition},${child.definition},$)`);
  }

  /** `backwards` relates the assembly to its component, as some exporters do. Gives the relationship. */
  place(parent: StepProduct, child: StepProduct, axes: string, backwards = false): string {
    const ordered = (pair: string[]): string => (backwards ? pair.toReversed() : pair).join();
    const transformation = this.add(`ITEM_DEFINED_TRANSFORMATION('','',${ordered([child.origin, axes])})`);
    const relationship =
      this.add(`(REPRESENTATION_RELATIONSHIP('','',${ordered([child.representation, parent.representation])})
      REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION(${transformation}) SHAPE_REPRESENTATION_RELATIONSHIP())`);
    this.add(
      `CONTEXT_DEPENDENT_SHAPE_REPRESENTATION(${relationship},${this.add(`PRODUCT_DEFINITION_SHAPE('','',${this.usage(parent, child)})`)})`,
    );
    return relationship;
  }

  /** In sRGB. With `within`, only for the copy that these relationships place. Gives the styled item. */
  paint(item: string, rgb: Point, { transparency, within }: { transparency?: number; within?: string } = {}): string {
    const color = this.add(`COLOUR_RGB('',${reals(rgb)})`);
    const styles = [
      this.add(
        `SURFACE_STYLE_FILL_AREA(${this.add(`FILL_AREA_STYLE('',(${this.add(`FILL_AREA_STYLE_COLOUR('',${color})`)}))`)})`,
      ),
    ];
    if (transparency)
      styles.push(
        this.add(
          `SURFACE_STYLE_RENDERING_WITH_PROPERTIES(.NORMAL_SHADING.,${color},(${this.add(`SURFACE_STYLE_TRANSPARENT(${transparency})`)}))`,
        ),
      );
    const assignment = this.add(
      `PRESENTATION_STYLE_ASSIGNMENT((${this.add(`SURFACE_STYLE_USAGE(.BOTH.,${this.add(`SURFACE_SIDE_STYLE('',(${styles.join()}))`)})`)}))`,
    );
    const start = `STYLED_ITEM('',(${assignment}),${item}`;
    this.#styled.push(
      this.add(within ? `CONTEXT_DEPENDENT_OVER_RIDING_${start},${this.#styled[0]},(${within}))` : `${start})`),
    );
    return this.#styled.at(-1)!;
  }

  keepIn(product: StepProduct, file: string): void {
    this.add(
      `APPLIED_DOCUMENT_REFERENCE(${this.add(`DOCUMENT_FILE('${file}','','',${this.add("DOCUMENT_TYPE('geometry')")},'',$)`)},'',(${product.definition}))`,
    );
  }

  text(): string {
    const presentation =
      this.#styled.length > 0
        ? [`MECHANICAL_DESIGN_GEOMETRIC_PRESENTATION_REPRESENTATION('',(${this.#styled.join()}),${this.millimetres})`]
        : [];
    return [
      'ISO-10303-21;',
      'HEADER;',
      "FILE_DESCRIPTION(('a; b'),'2;1');",
      "FILE_NAME('','',(''),(''),'','','');",
      "FILE_SCHEMA(('AUTOMOTIVE_DESIGN'));",
      'ENDSEC;',
      'DATA;',
      "/* It isn't; #1 */",
      ...[...this.#entities, ...presentation].map((entity, i) => `#${i + 1} = ${entity};`),
      'ENDSEC;',
      'END-ISO-10303-21;',
      '',
    ].join('\n');
  }

  #point(point: Point): string {
    return this.add(`CARTESIAN_POINT('',(${reals(point)}))`);
  }

  #solid(faces: readonly string[]): string {
    return this.add(`MANIFOLD_SOLID_BREP('',${this.add(`CLOSED_SHELL('',(${faces.join()}))`)})`);
  }

  #context(length: string): string {
    const angle = this.add('(NAMED_UNIT(*) PLANE_ANGLE_UNIT() SI_UNIT($,.RADIAN.))');
    return this.add(
      `(GEOMETRIC_REPRESENTATION_CONTEXT(3) GLOBAL_UNIT_ASSIGNED_CONTEXT((${length},${angle})) REPRESENTATION_CONTEXT('',''))`,
    );
  }
}

export function stepPeg(bottom: number, top: number, height: number): string {
  const step = new StepBuilder();
  step.product('Peg', [step.peg(bottom, top, height).solid]);
  return step.text();
}

/** A red square that stands upright on the X axis. `unit` is 1 for inches and 2 for millimetres. */
export function igesSquare(side: number, unit: 1 | 2 = 2): string {
  const section = (letter: string, lines: readonly string[]): string[] =>
    lines.map((line, i) => `${line.padEnd(72)}${letter}${String(i + 1).padStart(7)}`);
  const fields = (...values: (number | string)[]): string => values.map((value) => String(value).padStart(8)).join('');
  const global = [
    '1H,,1H;,1HA,1HA,1HA,1HA,32,38,6,308,15,1HA,1.,',
    `${unit},${unit === 1 ? '4HINCH' : '2HMM'},1,1.,15H20200101.000000,0.0001,1000.,,,11,0;`,
  ];
  const parameters: [entry: number, string][] = [
    [1, '314,100.,0.,0.;'],
    [3, '128,1,1,1,1,0,0,1,0,0,0.,0.,1.,1.,0.,0.,1.,1.,1.,1.,1.,1.,'],
    [3, `0.,0.,0.,${side}.,0.,0.,0.,0.,${side}.,${side}.,0.,${side}.,0.,1.,0.,1.;`],
  ];
  const directory = [
    fields(314, 1, 0, 0, 0, 0, 0, 0, '00000200'),
    fields(314, 0, 0, 1, 0, '', '', '', 0),
    fields(128, 2, 0, 0, 0, 0, 0, 0, '00000000'),
    fields(128, 0, -1, 2, 0, '', '', 'Panel', 0),
  ];
  return [
    ...section('S', ['']),
    ...section('G', global),
    ...section('D', directory),
    ...section(
      'P',
      parameters.map(([entry, line]) => line.padEnd(64) + fields(entry)),
    ),
    ...section('T', ['S      1G      2D      4P      3']),
    '',
  ].join('\n');
}
