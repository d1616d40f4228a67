-- The roastery's Postgres schema.
CREATE TABLE farms (
  id      SERIAL PRIMARY KEY,
  name    text NOT NULL,
  country char(2) NOT NULL DEFAULT 'CO'
);

CREATE TABLE blends (
  id   SERIAL PRIMARY KEY,
  name text NOT NULL UNIQUE
);

CREATE TABLE ingredients (
  blend_id integer REFERENCES blends (id),
  farm_id  integer REFERENCES farms (id),
  PRIMARY KEY (blend_id, farm_id)
);

CREATE TABLE orders (
  id        BIGSERIAL PRIMARY KEY,
  blend_id  integer NOT NULL REFERENCES blends (id),
  bags      integer NOT NULL CHECK (bags > 0),
  cancelled boolean NOT NULL DEFAULT false,
  placed_at timestamptz NOT NULL DEFAULT now()
);
