# The settings that every installation shares. Commit this file.
title: Corner Shop
listen:
  host: 0.0.0.0
  port: 8080
db:
  host: db.internal
  database: shop
  pool: { min: 2, max: 20 }
currencies: [EUR, SEK]
log:
  level: info
