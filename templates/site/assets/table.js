// A table that writers/html/data_scripts.py has cut into scripts. `starts` has the first key or number of each.
"use strict";

permuterm.loaded("table", class Table {
  #maps = new WeakMap();

  constructor(name, starts) {
    Object.assign(this, { name, starts });
  }

  async get(key) {
    if (this.#shardOf(key) < 0) return undefined;
    const rows = await this.#load(this.#shardOf(key));
    if (!this.#maps.has(rows)) this.#maps.set(rows, new Map(rows));
    return this.#maps.get(rows).get(key);
  }

  // The [key, value] rows whose keys begin so.
  async beginning(start) {
    const first = Math.max(0, this.#shardOf(start));
    const shards = this.starts.slice(first, this.#shardOf(`${start}\uffff`) + 1).map((_, n) => this.#load(first + n));
    return (await Promise.all(shards)).flat().filter(([key]) => key.startsWith(start));
  }

  // The first [key, value] row at or after a key, if there is one.
  async firstFrom(start) {
    for (let shard = Math.max(0, this.#shardOf(start)); shard < this.starts.length; shard++) {
      const row = (await this.#load(shard)).find(([key]) => key >= start);
      if (row) return row;
    }
    return undefined;
  }

  async all() {
    return (await Promise.all(this.starts.map((_, shard) => this.#load(shard)))).flat();
  }

  async rows(numbers) {
    const places = numbers.map((number) => this.#shardOf(number));
    const shards = [];
    await Promise.all([...new Set(places)].map(async (place) => (shards[place] = await this.#load(place))));
    return numbers.map((number, n) => shards[places[n]][number - this.starts[places[n]]]);
  }

  #load(shard) {
    return permuterm.load(`${this.name}-${shard}`);
  }

  #shardOf(key) {
    let [low, high] = [0, this.starts.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.starts[middle] <= key) low = middle + 1;
      else high = middle;
    }
    return low - 1;
  }
});
