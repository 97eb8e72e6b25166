// Writes a small IFC building: on one storey, a wall with a window in its opening, a second window, and a room.

export interface HouseOptions {
  readonly schema?: string;
  readonly unit?: 'metre' | 'millimetre' | 'foot';
  /** Of the site, in metres. */
  readonly origin?: readonly number[];
  /** The angle of the project's X from the map's east, in radians. */
  readonly mapTurn?: number;
}

const METRES = { metre: 1, millimetre: 0.001, foot: 0.3048 };

/** The wall is 4 m long, 0.25 m thick and 3 m high, and its opening is 1 m square. North lies 30° right of +Y. */
export function ifcHouse({ schema = 'IFC4', unit = 'metre', origin = [0, 0, 0], mapTurn }: HouseOptions = {}): string {
  const lines: string[] = [];
  const add = (type: string, values: string): string => `#${lines.push(`IFC${type}(${values})`)}`;
  const sizes = (...metres: readonly number[]): string => metres.map((each) => (each / METRES[unit]).toFixed(7)).join();
  const named = (type: string, name: string, rest: string): string =>
    add(type, `'${String(lines.length).padStart(22, '0')}',$,'${name}',$,${rest}`);
  const point = (...at: readonly number[]): string => add('CARTESIANPOINT', `(${sizes(...at)})`);
  const axes = (at: readonly number[] = [0, 0, 0]): string => add('AXIS2PLACEMENT3D', `${point(...at)},$,$`);

  const metre = add('SIUNIT', `*,.LENGTHUNIT.,${unit === 'millimetre' ? '.MILLI.' : '$'},.METRE.`);
  const measure = add('MEASUREWITHUNIT', `IFCLENGTHMEASURE(0.3048),${metre}`);
  const foot = add(
    'CONVERSIONBASEDUNIT',
    `${add('DIMENSIONALEXPONENTS', '1,0,0,0,0,0,0')},.LENGTHUNIT.,'FOOT',${measure}`,
  );
  const north = add('DIRECTION', '(0.5,0.8660254)');
  const context = add('GEOMETRICREPRESENTATIONCONTEXT', `$,'Model',3,1.E-05,${axes()},${north}`);
  named('PROJECT', 'House', `$,$,$,(${context}),${add('UNITASSIGNMENT', `(${unit === 'foot' ? foot : metre})`)}`);
  if (mapTurn !== undefined) {
    const map = add('PROJECTEDCRS', "'EPSG:32756',$,$,$,$,$,$");
    add('MAPCONVERSION', `${context},${map},334000.,6252000.,5.,${Math.cos(mapTurn)},${Math.sin(mapTurn)},$`);
  }
  const ground = add('LOCALPLACEMENT', `$,${axes(origin)}`);
  named('SITE', 'Site', `$,${ground},$,$,.ELEMENT.,(-33,-51,-36),(151,12,0),0.,$,$`);
  const storey = named('BUILDINGSTOREY', 'Erdgescho\\X2\\00DF\\X0\\', `$,${ground},$,$,.ELEMENT.,0.`);

  const box = (length: number, depth: number, height: number): string => {
    const middle = add('AXIS2PLACEMENT2D', `${point(length / 2, depth / 2)},$`);
    const profile = add('RECTANGLEPROFILEDEF', `.AREA.,$,${middle},${sizes(length, depth)}`);
    return add('EXTRUDEDAREASOLID', `${profile},${axes()},${add('DIRECTION', '(0.,0.,1.)')},${sizes(height)}`);
  };
  const painted = (solid: string, name: string, rgb: string, transparency: string): string => {
    const look = add(
      'SURFACESTYLERENDERING',
      `${add('COLOURRGB', `$,${rgb}`)},${transparency},$,$,$,$,$,$,.NOTDEFINED.`,
    );
    const style = add('SURFACESTYLE', `'${name}',.BOTH.,(${look})`);
    add('STYLEDITEM', `${solid},(${schema === 'IFC2X3' ? add('PRESENTATIONSTYLEASSIGNMENT', `(${style})`) : style}),$`);
    return solid;
  };
  const shape = (item: string, purpose = 'Body', kind = 'SweptSolid'): string =>
    add('SHAPEREPRESENTATION', `${context},'${purpose}','${kind}',(${item})`);
  const product = (type: string, name: string, at: readonly number[], ...shapes: string[]): string => {
    const placement = add('LOCALPLACEMENT', `${ground},${axes(at)}`);
    return named(type, name, `$,${placement},${add('PRODUCTDEFINITIONSHAPE', `$,$,(${shapes.join()})`)},$,$,$,$,$`);
  };

  const brick = painted(box(4, 0.25, 3), 'Brick', '1.,0.5,0.', '0.');
  const others = [shape(box(9, 9, 9), 'Clearance'), shape(box(4, 0.25, 3), 'Body-Fallback')];
  const wall = product('WALL', 'South', [0, 0, 0], shape(brick), ...others);
  const opening = product('OPENINGELEMENT', 'Hole', [1, -1, 1], shape(box(1, 2, 1)));
  named('RELVOIDSELEMENT', '', `${wall},${opening}`);
  const pane = add('REPRESENTATIONMAP', `${axes()},${shape(painted(box(1, 0.02, 1), 'Glass', '0.,0.5,0.75', '0.75'))}`);
  const windows = [1, 5].map((x) => {
    const copy = add('MAPPEDITEM', `${pane},${add('CARTESIANTRANSFORMATIONOPERATOR3D', `$,$,${point(0, 0, 0)},1.,$`)}`);
    return product('WINDOW', 'Pane', [x, 0.1, 1], shape(copy, 'Body', 'MappedRepresentation'));
  });
  const room = product('SPACE', 'Hall', [0, 0, 0], shape(box(20, 20, 20)));
  named('RELAGGREGATES', '', `${storey},(${room})`);
  named('RELCONTAINEDINSPATIALSTRUCTURE', '', `(${wall},${windows[0]}),${storey}`);
  named('RELCONTAINEDINSPATIALSTRUCTURE', '', `(${windows[1]}),${room}`);
  return `ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION((''),'2;1');\nFILE_NAME('','',(''),(''),'','','');
FILE_SCHEMA(('${schema}'));\nENDSEC;\nDATA;\n${lines.map((line, i) => `#${i + 1}=${line};\n`).join('')}ENDSEC;\nEND-ISO-10303-21;\n`;
}
