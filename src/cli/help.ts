export const HELP = `confind finds, merges, explains and changes an application's configuration.

Commands
  show NAME [-o json|yaml|toml]    the merged config
  get NAME KEY                     one value, never masked; a string is bare
  explain NAME [KEY]               who set the key, and what that hid; or who set each key
  files NAME                       the files, in merge order; near misses on stderr
  check NAME                       does it load, and what is probably a mistake?
  watch NAME                       a line for each change
  set NAME KEY VALUE [--in WHERE]  change one key of the main, local or user file, and no other byte
  unset NAME KEY [--in WHERE]      remove one key from that file

Examples
  confind show shop                       shop.* and shop_local.* in this directory, merged
  confind show --file old.conf -o yaml    one file, as YAML
  confind explain db.host --from config.ts
  confind check shop --strict --schema ./schema.ts

With any command
  --from MODULE          see what the program sees: take all options from the finder that
                         MODULE exports. NAME and the flags of the sections below are left out
  --schema MODULE        use the schema that MODULE exports
  --set KEY=VALUE        set a key for this run, as in db.port=5433; repeatable
  --strict               exit 1 for what is probably a mistake, too
  --reveal               do not mask secrets
  -h, --help   -v, --version

Where to look
  --path PATH            a directory, file or stem; repeatable (default: here)
  --file FILE            exactly this file; NAME may then be left out
  --source SOURCE        one more file, glob or directory; repeatable
  --places LIST          also look in system, user or parents
  --profile PROFILE      also read NAME_PROFILE.*; repeatable
  --node-env             the same, with the profile in $NODE_ENV
  --rc                   also the nearest .NAMErc, NAME.config.js or key in package.json
  --rc-only              that file alone, and no NAME.*
  --rc-files LIST        the names of rc files, as in package.json,NAME.config.*
  --stop-at DIR          end the search for an rc file there, and nowhere before
  --exact-name           do not lower the case of NAME
  --local-suffix WORD    read NAME_WORD.* instead of NAME_local.*
  --no-local             read no local files
  --env-lookup PREFIX    also try $PREFIX_CONFIG; repeatable
  --no-env               ignore $NAME_CONFIG and the other $NAME_… variables
  --extensions LIST      search only these, as in yaml,json

How to read
  --format FORMAT        the format of --file, or auto
  --loader .EXT=FORMAT   read an extension as a format, as in .cfg=ini; repeatable
  --encoding LABEL       for files that are not UTF-8, as in windows-1252
  --driver SETTING       a parser option, as in conf.autoTrue or ini.coerce=false; repeatable
  --key-case CASE        camel or snake
  --arrays RULE          replace, append or union
  --markers              follow __unset__ and __inherit__
  --extends              follow the presets that the key extends names
  --opaque KEYS          take these values as they are, as in plugins.*
  --secrets KEYS         mask these keys too, as in stripe.*,db.user
  --fold-components      read Catalyst's <Model DB> as Model::DB

What to expand
  --no-macros            leave __HOME__ and the like as they are
  --path-to DIR          the app directory, which __HOME__ stands for
  --directives           follow var, include, underlay and overlay
  --interpolate          replace \${a.b}

Variables
  --dotenv               take variables from .env and its kin
  --dotenv-file FILE     the same, from this file; repeatable
  --dotenv-expand        the same, and replace \${NAME} in them
  --env-overrides        let $NAME_DB__PORT set db.port
  --env-prefix PREFIX    the same, with another prefix
  --env-map VAR=KEY      let one variable set a key, as in PORT=port; repeatable
  --no-env-prefix        read only the variables of --env-map
  --env-files            let $NAME_DB__PASSWORD_FILE name a file with the value

Exit status: 0; 1 for a config problem or no file found; 2 for a usage error.`;
