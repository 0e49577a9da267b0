# Runs the ERB and the conversions of COSMOS definition files for groundpipe.
# ruby_child.hpp describes the messages, ruby.cpp the conversation.
require 'erb'

module Groundpipe
  CHANNEL = IO.new(3, 'r+b').tap { |io| io.sync = true }
  CHANNEL.close_on_exec = true
  $stdout.sync = true

  module Wire
    def self.encode(value)
      case value
      when nil then 'n'
      when Integer then "i#{value}"
      when Numeric then "f#{[value.to_f].pack('G').unpack1('H*')}"
      when Array then ["a#{value.size}", *value.map { |element| encode(element) }].join(' ')
      when Time then encode(value.getutc.strftime('%FT%T.%LZ'))
      when String then (value.encoding == Encoding::BINARY && value =~ /[^ -~]/n ? 'b' : 's') + value.unpack1('H*')
      else encode(value.to_s)
      end
    end

    def self.decode(tokens)
      token = tokens.shift
      body = token[1..]
      case token[0]
      when 'a' then Array.new(body.to_i) { decode(tokens) }
      when 'i' then body.to_i
      when 'f' then [body].pack('H*').unpack1('G')
      when 's' then [body].pack('H*').force_encoding('UTF-8')
      when 'b' then [body].pack('H*')
      end
    end

    # Sends a triple, then serves requests until a reply comes.
    def self.talk(message)
      loop do
        CHANNEL.write(encode(message), "\n") if message
        verb, content, bytes = decode((CHANNEL.gets || exit!(0)).split)
        return [verb, content, bytes] unless verb == 'run'

        message = Groundpipe.serve(content, bytes)
      end
    end
  end

  # Ends this process if groundpipe is killed while a definition loops.
  parent = Process.ppid
  Thread.new do
    sleep 1 while Process.ppid == parent
    exit!(1)
  end

  class PacketError < StandardError; end

  Item = Struct.new(:name, :bit_offset, :bit_size, :data_type, :array_size)

  # What a conversion sees as `packet`. The definitions stay on the other side.
  class Packet
    def initialize(bytes) = @bytes = bytes
    def buffer(copy = true) = copy ? @bytes.dup : @bytes
    def length = @bytes.bytesize
    def read(name, type = :CONVERTED, _buffer = nil) = ask('read', name.to_s, type.to_s)
    def write(name, value, type = :CONVERTED, _buffer = nil) = ask('write', name.to_s, type.to_s, value)
    def read_item(item, *rest) = read(item.name, *rest)
    def write_item(item, *rest) = write(item.name, *rest)
    def target_name = ask('about')[0]
    def packet_name = ask('about')[1]
    def defined_length = ask('about')[2]
    def sorted_items = ask('items').map { |name, offset, size, type, array| Item.new(name, offset, size, type.to_sym, array) }
    def items = sorted_items.to_h { |item| [item.name, item] }
    def get_item(name) = items.fetch(name.to_s.upcase)
    def given_values = ask('given').to_h
    def received_time = nil
    def packet_time = nil

    def buffer=(bytes)
      @bytes.replace(bytes.b)
    end

    private

    def ask(*call)
      verb, content, bytes = Wire.talk(['run', call, @bytes])
      raise PacketError, content if verb == 'error'

      @bytes.replace(bytes)
      content
    end
  end

  # A target's Ruby: its search path and the files that its target.txt requires.
  class Scope
    attr_reader :target, :failures

    def initialize(target, folder, required)
      @target = target
      @failures = []
      targets = File.dirname(folder)
      in_project = File.basename(targets) == 'targets'
      root = in_project ? File.dirname(targets) : folder
      root = File.dirname(root) if File.basename(root) == 'config'
      @siblings = in_project ? Dir.children(targets).sort.map { |name| File.join(targets, name) } : []
      Cosmos.const_set(:USERPATH, ENV.fetch('COSMOS_USERPATH', root))
      [folder, root, *@siblings].product(%w[lib procedures]) { |parts| $LOAD_PATH.push(File.join(parts)).uniq! }
      $LOAD_PATH.push(folder).uniq!
      @folder = folder
      required.each { |name| try_require(folder, name) }
    end

    # A file that needs more of COSMOS than is here stops only the definitions that use it.
    def try_require(folder, name)
      own = File.join(folder, 'lib', name)
      require(File.exist?(own) || File.exist?("#{own}.rb") ? own : name)
    rescue ScriptError, StandardError, SystemExit => e
      @failures << "#{name} did not load: #{e.message.lines.first.to_s.chomp}" if folder == @folder
    end

    # COSMOS loads every target's files first, so a name may come from another target.
    def with_names
      yield
    rescue NameError
      raise if @siblings.empty?

      @siblings.slice!(0..).each do |folder|
        path = File.join(folder, 'target.txt')
        next unless File.file?(path)

        Groundpipe.read_text(path).scrub.scan(/^\s*REQUIRE\s+['"]?([^'"\s]+)/i) { |(name)| try_require(folder, name) }
      end
      retry
    end

    def conversion(file, line, code, (class_file, *arguments))
      return Cosmos::GenericConversion.new(code, file, line + 1) unless class_file

      name = File.basename(class_file, '.rb').split('_').map { |word| word.sub(/./, &:upcase) }.join
      try_require(@folder, class_file) unless Cosmos.const_defined?(name)
      Cosmos.const_get(name).new(*arguments)
    end
  end

  @scopes = Hash.new { |known, key| known[key] = Scope.new(*key) }
  @conversions = {}

  def self.read_text(path)
    text = File.read(path, mode: 'rb:BOM|UTF-8')
    (text.encoding == Encoding::UTF_8 ? text : text.encode('UTF-8')).b.gsub(/\r\n?/n, "\n").force_encoding('UTF-8')
  end

  # Bytes of an old code page in a description must not stop ERB.
  def self.template(text, path)
    ERB.new(text.valid_encoding? ? text : text.b, trim_mode: '-').tap { |erb| erb.filename = path }
  end

  # Marks each line outside the tags with its number, so that errors name the line as the user sees it.
  def self.expand(scope, path, text)
    number = 1
    marked = text.b.gsub(/<%(?!%).*?-?%>(?:(?<=-%>)\n)?|\n/mn) do |piece|
      number += piece.count("\n")
      piece == "\n" ? "\n\0#{number}\0" : piece
    end
    erb = template(marked.force_encoding('UTF-8'), path)
    lines = scope.with_names { Cosmos::ConfigParser.new(scope.target, path).evaluate(erb) }.b.lines
    number = 1
    origins = lines.map { |line| number = line[/.*\0(\d+)\0/mn, 1]&.to_i || number }
    [lines.join.gsub(/\0\d+\0/n, '').force_encoding('UTF-8'), origins]
  end

  def self.convert(scope, *definition, value, bytes)
    scope.with_names do
      conversion = @conversions[[scope.target, definition]] ||= scope.conversion(*definition)
      conversion.call(value, Packet.new(bytes), bytes)
    end
  end

  def self.serve((verb, scope_key, file, *rest), bytes)
    scope = @scopes[scope_key]
    ['ok', verb == 'expand' ? expand(scope, file, *rest) : convert(scope, file, *rest, bytes), bytes]
  rescue Exception => e
    ['error', explain(e, file, verb == 'convert' ? rest[0] : 1, scope&.failures || []), bytes]
  end

  def self.explain(error, file, line, failures)
    return error.message if error.is_a?(PacketError) && error.message.match?(/\A[^\n]*:\d+: Ruby /)

    frames = [error.message.scrub, *error.backtrace]
    line = frames.filter_map { |frame| frame[/\A#{Regexp.escape(file)}:(\d+)/, 1] }.first || line
    inner = error.backtrace&.find { |frame| !frame.start_with?('-e:', '<internal') }&.sub(/:in .*/, '')
    where = inner && !inner.start_with?(file) && !error.is_a?(SyntaxError) ? " (at #{inner})" : ''
    text = error.message.scrub.lines.first.to_s.chomp.sub(/ for #<.*/, '')[0, 300]
    ["#{file}:#{line}: Ruby #{error.class}: #{text}#{where}", *failures.uniq.first(2)].join('; ')
  end
end

# The little of COSMOS that definition files lean on.
module Cosmos
  VERSION = '4.5.2'

  def self.require_file(name, *) = require(name)
  def self.add_to_search_path(path, front = true) = front ? $LOAD_PATH.unshift(path) : $LOAD_PATH.push(path)
  def self.disable_warnings = yield

  class Conversion
    attr_reader :converted_type, :converted_bit_size, :converted_array_size

    def call(_value, _packet, _buffer) = raise("#{self.class} defines no call method")
  end

  class GenericConversion < Conversion
    def initialize(code, file = 'conversion', line = 1)
      super()
      instance_eval("def call(value, packet, buffer); myself = packet\n#{code}\nend", file, line - 1)
    end
  end

  class PolynomialConversion < Conversion
    def initialize(*coefficients)
      super()
      @coefficients = coefficients.flatten.map(&:to_f)
    end

    def call(value, *) = @coefficients.each_with_index.sum { |factor, power| factor * value.to_f**power }
  end

  class UnixTimeConversion < Conversion
    def initialize(*items)
      super()
      @items = items
    end

    def call(_value, packet, _buffer) = Time.at(*@items.map { |name| packet.read(name, :RAW) }).utc
  end

  class UnixTimeSecondsConversion < UnixTimeConversion
    def call(*) = super.to_f
  end

  class UnixTimeFormattedConversion < UnixTimeConversion
    def call(*) = super.strftime('%Y/%m/%d %T.%L')
  end

  # ERB runs in here: a file and its partials share instance variables.
  class ConfigParser
    attr_reader :target_name

    def initialize(target_name, filename)
      @target_name = target_name
      @filename = filename
    end

    def evaluate(erb, locals = {})
      scope = empty_binding
      locals.each { |name, value| scope.local_variable_set(name, value) }
      erb.result(scope)
    end

    def render(name, options = {})
      path = File.expand_path(name, File.dirname(@filename))
      evaluate(Groundpipe.template(Groundpipe.read_text(path), path), options[:locals] || {})
    end

    def empty_binding = binding
  end
end

module Kernel
  alias groundpipe_plain_require require

  # COSMOS itself counts as loaded. Gems are slow to set up, so they wait until something is missing.
  def require(name)
    name.to_s.match?(%r{\A(cosmos|openc3)(/|\.rb\z|\z)}) || groundpipe_plain_require(name)
  rescue LoadError => e
    raise if e.path != name.to_s

    ours = Kernel.instance_method(:require)
    begin
      groundpipe_plain_require('rubygems')
    ensure
      Kernel.define_method(:require, ours)
    end
    Gem.try_activate(name.to_s) ? groundpipe_plain_require(name) : raise(e)
  end
end

OpenC3 = Cosmos
Groundpipe::Wire.talk(nil)
