export function filled(collection, values) {
  for (const value of values) collection.put(value);
  return collection;
}
