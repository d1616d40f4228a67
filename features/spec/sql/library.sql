CREATE TABLE members (
  id    SERIAL PRIMARY KEY,
  name  varchar(80) NOT NULL,
  fines numeric(6, 2) NOT NULL DEFAULT 0
);

CREATE TABLE loans (
  id        SERIAL PRIMARY KEY,
  member_id integer NOT NULL REFERENCES members (id),
  due       date NOT NULL
);
