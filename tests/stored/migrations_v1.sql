CREATE TABLE penstock_migrations (
  id INTEGER PRIMARY KEY,
  name TEXT NOT NULL UNIQUE,
  applied_at TEXT NOT NULL
);
INSERT INTO penstock_migrations (id, name, applied_at) VALUES
  (1, 'users', '2026-01-02T03:04:05.678Z'),
  (2, 'emails', '2026-01-02T03:04:05.679Z');
