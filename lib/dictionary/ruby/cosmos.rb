# The little of COSMOS that definition files lean on.
module Cosmos
  VERSION = '4.5.2'

  def self.require_file(name, *) = require(name)
  def self.add_to_search_path(path, front = true) = front ? $LOAD_PATH.unshift(path) : $LOAD_PATH.push(path)
  def self.disable_warnings = yield

  Item = Struct.new(:name, :bit_offset, :bit_size, :data_type, :array_size)

  # What a script sees as a packet. The definitions stay on the other side.
  class Packet
    attr_writer :target_name, :packet_name, :received_time
    attr_accessor :stored, :extra

    # The one whose definition groundpipe has in hand.
    def self.in_hand(bytes) = new.tap { |packet| packet.instance_eval { @bytes, @in_hand = bytes, true } }

    def initialize(target_name = nil, packet_name = nil, _order = nil, _description = nil, bytes = nil, kind: 'TLM')
      @target_name = target_name
      @packet_name = packet_name
      @bytes = bytes.to_s.b
      @kind = kind
    end

    def initialize_copy(_other) = @bytes = @bytes.dup
    def buffer(copy = true) = copy ? @bytes.dup : @bytes
    def length = @bytes.bytesize
    def write(name, value, type = :CONVERTED, _buffer = nil) = ask('write', name.to_s, type.to_s, value)
    def read_item(item, *rest) = read(item.name, *rest)
    def write_item(item, *rest) = write(item.name, *rest)
    def target_name = @in_hand ? ask('about')[0] : @target_name
    def packet_name = @in_hand ? ask('about')[1] : @packet_name
    def identified? = @in_hand || !(@target_name.nil? || @packet_name.nil?)
    def defined_length = ask('about')[2]
    def sorted_items = ask('items').map { |name, offset, size, type, array| Item.new(name, offset, size, type.to_sym, array) }
    def items = sorted_items.to_h { |item| [item.name, item] }
    def get_item(name) = items.fetch(name.to_s.upcase) { raise "no item #{name}" }
    def given_values = ask('given').to_h
    def received_time = @received_time || Time.at(ask('received').rationalize(1e-7)).utc
    def packet_time = items.key?('PACKET_TIME') ? read('PACKET_TIME') : received_time
    def received_count = read('RECEIVED_COUNT')

    # A time travels as text.
    def read(name, type = :CONVERTED, _buffer = nil)
      value = ask('read', name.to_s, type.to_s)
      parts = value.is_a?(String) && value.b.match(/\A(\d{4})-(\d\d)-(\d\d)T(\d\d):(\d\d):(\d\d\.\d+)Z\z/n)
      is_time = parts && get_item(name).data_type != :STRING
      is_time ? Time.utc(*parts[1..5].map(&:to_i), parts[6].to_r) : value
    end

    def buffer=(bytes)
      @bytes.replace(bytes.b)
    end

    private

    def ask(*call)
      raise 'this packet has not been identified' unless identified?

      Groundpipe.ask(@in_hand ? call : ['of', @kind, @target_name, @packet_name, call], @bytes)
    end
  end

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
      @coeffs = coefficients.flatten.map(&:to_f)
    end

    def call(value, *) = @coeffs.each_with_index.sum { |factor, power| factor * value.to_f**power }
  end

  class UnixTimeConversion < Conversion
    def initialize(*items)
      super()
      @items = items.first(2).zip(items.drop(2)).select { |name, _| ConfigParser.handle_nil(name) }
    end

    def call(_value, packet, _buffer) = Time.at(*@items.map { |name, type| packet.read(name, type || :RAW) }).utc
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

    def self.handle_nil(value) = value.is_a?(String) && value.match?(/\A(nil|null|none|)\z/i) ? nil : value
    def self.handle_true_false(value) = { 'TRUE' => true, 'FALSE' => false }.fetch(value.to_s.upcase, value)
    def self.handle_true_false_nil(value) = handle_true_false(handle_nil(value))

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
      text = Groundpipe.without_commented_erb(Groundpipe.read_text(path))
      evaluate(Groundpipe.template(text, path), options[:locals] || {})
    end

    def empty_binding = binding
  end

  # What a class complains of goes into the report of the packet that it drops.
  class Logger
    DEBUG, INFO, WARN, ERROR, FATAL = *0..4

    class << self
      attr_accessor :level

      def complaints = @complaints ||= []
      def instance = self
      def debug(*, **) = nil
      def info(*, **) = nil
      def warn(text = nil, **) = complaints.replace(complaints.last(2) << (text || yield).to_s)
      alias error warn
      alias fatal warn
    end
  end

  class Crc
    def initialize(bits, polynomial, seed, invert, reflect)
      @bits = bits
      @polynomial = polynomial
      @seed = seed
      @invert = invert
      @reflect = reflect
    end

    def calc(data, seed = nil)
      all = (1 << @bits) - 1
      crc = data.each_byte.reduce(seed || @seed) do |sum, byte|
        sum ^= (@reflect ? reversed(byte, 8) : byte) << (@bits - 8)
        8.times { sum = ((sum << 1) ^ (sum[@bits - 1] * @polynomial)) & all }
        sum
      end
      (@reflect ? reversed(crc, @bits) : crc) ^ (@invert ? all : 0)
    end

    private

    def reversed(value, bits) = value.to_s(2).rjust(bits, '0').reverse.to_i(2)
  end

  { 8 => [0xD5, 0, false], 16 => [0x1021, 0xFFFF, false], 32 => [0x04C11DB7, 2**32 - 1, true],
    64 => [0x42F0E1EBA9EA3693, 2**64 - 1, true] }.each do |bits, (usual, start, wide)|
    const_set("Crc#{bits}", Class.new(Crc) do
      const_set(:DEFAULT_POLY, usual)
      const_set(:DEFAULT_SEED, start)
      define_method(:initialize) { |poly = usual, seed = start, xor = wide, reflect = wide| super(bits, poly, seed, xor, reflect) }
    end)
  end
end

class String
  def hex_to_byte_string = [sub(/\A0x/i, '').then { |digits| digits.rjust(digits.size + digits.size % 2, '0') }].pack('H*')
  def simple_formatted = unpack1('H*').upcase
end

class Time
  def sys = getutc
  def formatted = strftime('%Y/%m/%d %T.%L')
end

OpenC3 = Cosmos
