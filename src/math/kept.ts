interface Store<Key, Item> {
  has(key: Key): boolean;
  get(key: Key): Item | undefined;
  set(key: Key, item: Item): unknown;
}

/** A map's value, made on first use. */
export function kept<Key, Item>(map: Store<Key, Item>, key: Key, make: () => NoInfer<Item>): Item {
  if (!map.has(key)) map.set(key, make());
  return map.get(key)!;
}
